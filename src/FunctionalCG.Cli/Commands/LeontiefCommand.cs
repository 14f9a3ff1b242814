using System.CommandLine;
using FunctionalCG.Cli.InputOutput;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli;

/// <summary><c>fcg leontief</c>: multipliers and outputs from an input-output table.</summary>
internal static class LeontiefCommand
{
    private static readonly Argument<string> Table = CommonOptions.InputFile("TABLE", "The table: CSV, TSV, xlsx or xls.");

    private static readonly Option<CellRange> Cells =
        RangeOption(
            "--range", "D8:CW105", "The square of flows or coefficients, without its names. By default, it is looked for.");

    private static readonly Option<CellRange> TotalOutput =
        RangeOption(
            "--total-output", "D115:CW115", "The row or column of total outputs. Without it, --range holds coefficients.");

    private static readonly Option<string> Demand =
        CommonOptions.Path("--demand", "FILE|RANGE", "A final demand, for which the output is computed.");

    private static readonly Option<string> Out = CommonOptions.Path("--out", "RESULT.csv", "Writes the table of results as CSV.");

    public static Command Create()
    {
        var command = new Command("leontief", "Computes output multipliers, and outputs, from an input-output table.")
        {
            Table, Cells, TotalOutput, Demand, Out, CommonOptions.Json,
        };
        command.SetAction(Run);
        return command.WithTableOptions();
    }

    private static Option<CellRange> RangeOption(string name, string example, string description) => new(name)
    {
        HelpName = example,
        Description = description,
        CustomParser = result =>
        {
            var range = CellRange.TryParse(result.Tokens[0].Value);
            if (range is null)
                result.AddError($"{name} takes a range of cells such as {example}, not '{result.Tokens[0].Value}'.");
            return range;
        },
    };

    private static int Run(ParseResult parsed)
    {
        var (path, source, output) = (parsed.GetRequiredValue(Table), parsed.GetValue(Demand), parsed.GetValue(Out));
        OutputFile.Check(output, path, source);

        var choices = TableOptions.Read(parsed);
        var table = new InputOutputTable(path, parsed.GetValue(Cells), parsed.GetValue(TotalOutput), choices);
        var demand = source is null ? null : table.Demand(source);

        var model = table.ToModel();
        var report = new LeontiefReport(table.Sectors, model, demand);
        try
        {
            OutputFile.Write(report.Solved ? output : null, report.WriteCsv);
        }
        finally
        {
            Console.WriteLine(parsed.GetValue(CommonOptions.Json) ? report.ToJson(choices.Made) : report.ToText());
        }

        if (!report.Solved && output is not null)
            Console.Error.WriteLine($"There are no results, so {output} was not written.");
        if (model.LooksLikeFlows && table.Outputs is null)
            Console.Error.WriteLine(table.FlowsAdvice);
        return report.Solved ? ExitStatus.Converged : ExitStatus.NotConverged;
    }
}
