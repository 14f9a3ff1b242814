using System.CommandLine;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli;

/// <summary>The options that settle what a table leaves open. They hold for all of a command's files.</summary>
internal static class TableOptions
{
    private static readonly Option<string[]> Sheets = new("--sheet")
    {
        HelpName = "NAME",
        Description = "A workbook's sheet. Repeat it for each workbook that has several, in the order of their options here.",
    };

    private static readonly Option<string> Mark =
        Either("--decimal", "point", "comma", "The decimal mark, where 1.234 or 1,5 could be read in two ways.");

    private static readonly Option<string> Index =
        Either("--index", "yes", "no", "Whether a first column of numbers only labels the rows of a vector or matrix.");

    private static readonly Option<string> Header =
        Either("--header", "yes", "no", "Whether a first row of numbers only heads the columns of a vector or matrix.");

    private static readonly Option<string[]> Zeros = new("--zero")
    {
        HelpName = "TEXT",
        Description = "A text that stands for zero, such as \"..\". May be repeated. Blanks and dashes always do.",
    };

    /// <summary>Adds the options to a command.</summary>
    public static Command WithTableOptions(this Command command)
    {
        foreach (var option in new Option[] { Sheets, Mark, Index, Header, Zeros })
            command.Add(option);
        return command;
    }

    /// <summary>What the user has settled. Choices are shown on standard error.</summary>
    public static Choices Read(ParseResult parsed) => new(choice => Console.Error.WriteLine(choice))
    {
        Sheets = new(parsed.GetValue(Sheets) ?? []),
        Mark = parsed.GetValue(Mark) switch { "point" => DecimalMark.Point, "comma" => DecimalMark.Comma, _ => null },
        Index = parsed.GetValue(Index) is { } index ? index == "yes" : null,
        Header = parsed.GetValue(Header) is { } header ? header == "yes" : null,
        Zeros = parsed.GetValue(Zeros) ?? [],
    };

    private static Option<string> Either(string name, string first, string second, string description) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(first, second);
}
