using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace FunctionalCG.Cli;

/// <summary>The arguments and options that several commands take, and makers for the rest.</summary>
internal static class CommonOptions
{
    public static Argument<string> Matrix { get; } = InputFile("A", "The matrix: Matrix Market, CSV or a workbook.");

    public static Option<string> Rhs { get; } = Path("--rhs", "B", "The right-hand side b. By default, all ones.");

    public static Option<double?> Rtol { get; } = Tolerance("--rtol", "R", "The relative tolerance. By default, 1e-8.");

    public static Option<string> Out { get; } = Path("--out", "X.mtx", "Writes x. Without it, a short x is shown.");

    public static Option<string> Format { get; } = new Option<string>("--format")
    {
        Description = "How x is written: a Matrix Market array (the default), CSV for a spreadsheet, or a vector for Math.NET. "
            + "Without --out, x goes to standard output and the report to standard error.",
    }.AcceptOnlyFromAmong(SolutionFile.Array, SolutionFile.Csv, SolutionFile.VectorObject);

    public static Option<bool> Json { get; } = new("--json") { Description = "Prints the report as JSON." };

    public static SolutionFile Solution(ParseResult parsed) => new(parsed.GetValue(Out), parsed.GetValue(Format));

    public static Argument<string> InputFile(string name, string description) => new(name)
    {
        Description = description,
        Validators = { result => RequireFileName(result, $"The argument {name}") },
    };

    public static Option<string> Path(string name, string placeholder, string description) => new(name)
    {
        HelpName = placeholder,
        Description = description,
        Validators = { result => RequireFileName(result, name) },
    };

    // The parser's own conversion would read 1,5 as 15, and accept NaN.
    public static Option<double?> Tolerance(string name, string placeholder, string description) => new(name)
    {
        HelpName = placeholder,
        Description = description,
        CustomParser = result =>
            double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number is >= 0 and <= double.MaxValue
                ? number
                : Reject<double>(result, $"{name} takes a number of zero or more, such as 1e-10"),
    };

    public static Option<int?> Count(string name, int min, int max, string description) => new(name)
    {
        HelpName = "N",
        Description = description,
        CustomParser = result =>
            int.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number >= min && number <= max
                ? number
                : Reject<int>(result, $"{name} takes a whole number from {min} to {max}"),
    };

    /// <summary>One of a few words, in any letter case. The first is the default.</summary>
    public static Option<string> Choice(string name, string[] words, string description) => new(name)
    {
        HelpName = string.Join('|', words),
        Description = description,
        DefaultValueFactory = _ => words[0],
        CustomParser = result =>
        {
            var word = Array.Find(words, word => word.Equals(result.Tokens[0].Value, StringComparison.OrdinalIgnoreCase));
            if (word is null)
                result.AddError($"{name} takes one of {string.Join(", ", words)}, not '{result.Tokens[0].Value}'.");

            return word;
        },
    };

    private static T? Reject<T>(ArgumentResult result, string rule) where T : struct
    {
        result.AddError($"{rule}, not '{result.Tokens[0].Value}'.");
        return null;
    }

    // The parser takes a misspelt option for a file's name.
    private static void RequireFileName(SymbolResult result, string what)
    {
        if (result.Tokens is [{ Value: "" or ['-', '-', ..] } token])
            result.AddError($"{what} takes a file's name, not '{token.Value}'.");
    }
}
