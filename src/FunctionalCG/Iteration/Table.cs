using System.Numerics;

namespace FunctionalCG;

/// <summary>A state that can be a row of a textbook's table.</summary>
internal interface ITableRow
{
    /// <summary>Whether the state's fractions are so long that more steps would take too long just for show.</summary>
    bool IsUnwieldy => false;

    /// <summary>The state's values, in the order in which a step works them out.</summary>
    (string Heading, string Text)[] Cells();
}

/// <summary>Lays out states as a table in plain text.</summary>
internal static class Table
{
    private const int LongestFractionInBits = 10_000;

    /// <summary>Takes at most this many states, and adds a line on how the sequence ends.</summary>
    public static string Of(IEnumerable<(ITableRow Row, Ending? Ending)> states, int count)
    {
        List<(string Heading, string Text)[]> rows = [];
        string footer = "The sequence goes on.";
        foreach (var (row, ending) in states.Take(count))
        {
            rows.Add(row.Cells());
            if (ending is null && !row.IsUnwieldy) continue;
            footer = ending?.ToString() ?? "The sequence goes on, in fractions of thousands of digits.";
            break;
        }

        if (rows.Count == 0) return "The sequence is empty.";
        string[][] lines = [[.. rows[0].Select(cell => cell.Heading)], .. rows.Select(row => row.Select(c => c.Text).ToArray())];
        int[] widths = [.. lines[0].Select((_, column) => lines.Max(line => line[column].Length))];

        string Lay(IEnumerable<string> cells) => string.Join("  ", cells.Zip(widths, (text, n) => text.PadRight(n))).TrimEnd();
        string rule = Lay(widths.Select(width => new string('-', width)));
        return string.Join(Environment.NewLine, [Lay(lines[0]), rule, .. lines.Skip(1).Select(Lay), footer]);
    }

    public static bool IsLong<T>(T value) => value is Rational exact && exact.Denominator.GetBitLength() > LongestFractionInBits;

    /// <summary>The row of a method that goes α along a direction, measures where it is, and turns by β.</summary>
    public static (string, string)[] Row<T>(int k, T alpha, Vec<T> x, (string Name, double Value)[] measures, T beta, Vec<T> d)
        where T : INumber<T> =>
    [
        ("k", Invariant($"{k}")),
        ("α", k == 0 ? "" : Scalar<T>.Brief(alpha)),
        ("x", x.ToString()),
        .. measures.Select(measure => (measure.Name, Scalar<double>.Brief(measure.Value))),
        ("β", k == 0 ? "" : Scalar<T>.Brief(beta)),
        ("d", d.ToString()),
    ];
}
