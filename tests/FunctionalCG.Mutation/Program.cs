// dotnet fsi build.fsx mutate [SECONDS [FILES [TESTS]]]: switches on each mutant of Linear/ and Iteration/ in turn, and lists
// those that no test notices. FILES and TESTS are regular expressions for paths and for full names of tests.
using System.Globalization;
using System.Text.RegularExpressions;
using FunctionalCG;
using FunctionalCG.Mutation;

string[] projects = ["", "Properties.", "Applications.", "FSharp.", "CSharp.", "MathNet."];
var allowance = TimeSpan.FromSeconds(args is [var seconds, ..] ? double.Parse(seconds, CultureInfo.InvariantCulture) : 10);
var (files, chosen) = (new Regex(args.ElementAtOrDefault(1) ?? ""), new Regex(args.ElementAtOrDefault(2) ?? ""));

// A later run tries only the mutants that the journal does not have as killed.
string journal = Path.Combine(Directory.CreateDirectory(Path.Combine(Repository.Root, "artifacts")).FullName, "mutants.tsv");
var killers = new Dictionary<string, string>();
foreach (string[] entry in (File.Exists(journal) ? File.ReadLines(journal) : []).Select(line => line.Split('\t')))
    killers[entry[0]] = entry[1];

var engine = new MutatedEngine(files);
var tests = new List<TestCase>();
var all = projects.SelectMany(project => TestCase.In($"FunctionalCG.{project}Tests"));
foreach (var test in all.Where(test => chosen.IsMatch(test.Name)))
{
    Array.Clear(engine.Reached);
    if (test.Passes(engine)) tests.Add(test);
    else Console.WriteLine($"Left out, since it skips or fails with no mutant: {test.Name}");
    test.Reaches = [.. engine.Reached];
}

Console.WriteLine($"{engine.Mutants.Count} mutants, {tests.Count} tests. Survivors:");
foreach (var mutant in engine.Mutants.Where(mutant => killers.GetValueOrDefault(mutant.Name, "") == ""))
{
    Record(mutant, "(ended the process)");
    Record(mutant, Killer(mutant)?.Name ?? "");
    if (killers[mutant.Name] == "") Console.WriteLine($"{mutant.Line,4} {mutant.Name}");
}

int survivors = engine.Mutants.Count(mutant => killers[mutant.Name] == "");
Console.WriteLine($"{engine.Mutants.Count - survivors} killed, {survivors} survived");

// Tries the tests that reach the mutant, the quick and the deadly first, for as long as the allowance lasts.
TestCase? Killer(Mutant mutant)
{
    engine.SwitchOn(mutant);
    var end = Environment.CpuUsage.TotalTime + allowance;
    var killer = tests.Where(test => test.Reaches[mutant.Number])
        .OrderBy(test => test.Cost / (1 + 10 * test.Kills))
        .TakeWhile(_ => Environment.CpuUsage.TotalTime < end)
        .FirstOrDefault(test => !test.Passes(engine));
    killer?.Kills += 1;
    return killer;
}

void Record(Mutant mutant, string killer) => File.AppendAllText(journal, $"{mutant.Name}\t{killers[mutant.Name] = killer}\n");
