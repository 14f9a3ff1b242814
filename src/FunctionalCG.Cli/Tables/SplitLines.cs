using System.Text.RegularExpressions;

namespace FunctionalCG.Cli.Tables;

/// <summary>Where one column is expected, a line such as 1,10 or 1 100 may be one number, or an index and a value.</summary>
internal static partial class SplitLines
{
    /// <summary>What parts the cells of such lines, given the first of them as one cell each.</summary>
    public static char Separator(Sheet whole, Shape shape, Choices choices)
    {
        var lines = NumberTable.Lines(whole);
        var parts = Array.ConvertAll(lines, row => whole[row, 0].Text.Split(',', ' '));
        if (lines.Length == 0 || !lines.All(row => Numbers().IsMatch(whole[row, 0].Text)))
            return DelimitedText.NoSeparator;

        var (first, separator) = (whole[lines[0], 0], whole[lines[0], 0].Text[parts[0][0].Length]);
        var isSplit = first.Text == ",0" || (lines.Length == 1 && shape.Rows > 1)
            || (separator == ',' && Headings().IsMatch(whole[lines[0] - 1, 0].Text))
            || whole.Rows.Any(row => row[0].IsText && Numbers().IsMatch(row[0].Text))
            || (choices.Mark == DecimalMark.Point && lines.Any(row => whole[row, 0].Kind == CellKind.CommaNumber));
        var starts = parts.Select(part => Cell.Parse(part[0]).Number).Order().ToList();
        var counts = starts is [>= 0, _, ..] && starts.Index().All(start => start.Item == starts[0] + start.Index)
            && !parts.Any(part => part[1] is ['0', not '.', ..]);
        if (isSplit || (counts && choices is { Mark: null, Index: not null }))
            return separator;

        if (choices.Note(whole.Place, $"read {first.Quoted} as one number.", when: !counts || choices.Mark is not null))
            return DelimitedText.NoSeparator;

        var mark = first.Mark is null || first.Kind == CellKind.PointNumber ? DecimalMark.Point : DecimalMark.Comma;
        throw Choices.Doubt(whole.Place, $"{whole.Describe(lines[0], 0)}, and the first digits of the lines count them.",
            ("--index yes", $"an index and the value {parts[0][1]}"),
            ($"--decimal {NumberReader.Name(mark)}", $"the value {first.Value(mark)}"));
    }

    [GeneratedRegex(@"^-?[0-9]*((,-?[0-9]+(\.[0-9]+)?)+|( [0-9]+(\.[0-9]+)?)+)$")]
    private static partial Regex Numbers();

    // A title has a space after its comma.
    [GeneratedRegex(@"^[^,]*(,[^,\s][^,]*)+$")]
    private static partial Regex Headings();
}
