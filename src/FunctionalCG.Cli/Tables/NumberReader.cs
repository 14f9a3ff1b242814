using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Cli.Tables;

/// <summary>Reads a table's cells as numbers under one decimal mark, or says which cell cannot be read and why.</summary>
internal sealed class NumberReader(Sheet sheet, CellRange table, Choices choices)
{
    private DecimalMark? mark = choices.Mark;
    private string witness = "the rest of the table";

    /// <summary>Threads share the rows that raise no question. The rest are read in turn, so every run decides alike.</summary>
    public double[][] Read(int[] rows, int[] columns)
    {
        var values = new double[rows.Length][];
        double[] InTurn(int i) => Plain(sheet.Row(rows[i]), columns) ?? Array.ConvertAll(columns, c => Read(rows[i], c));
        values[0] = InTurn(0);
        Team.Run(rows.Length - 1, i => values[i + 1] = Plain(sheet.Row(rows[i + 1]), columns)!);
        return [.. values.Select((row, i) => row ?? InTurn(i))];
    }

    public double Read(int row, int column)
    {
        var cell = sheet[row, column];
        if (cell.Kind is CellKind.Text or CellKind.Uncalculated)
            return choices.Zeros.Contains(cell.Text) ? 0 : throw sheet.NotANumber(row, column);
        if (cell.Mark is not { } own || own == (mark ??= Shown() ?? (cell.IsAmbiguous ? Infer(row, column) : own)))
            return cell.Number;
        return cell.IsAmbiguous ? cell.Value(mark.Value) : throw sheet.Fault(
            $"{sheet.Describe(row, column)}, which needs a decimal {Name(own)}, while {witness} has a {Name(mark.Value)}.");
    }

    /// <summary>In a text file, a cell too few or too many moves the rest of its row under the wrong headings.</summary>
    public void RefuseRaggedRows(IReadOnlyList<int> rows)
    {
        var lengths = rows.CountBy(row => sheet.Row(row).Length).ToList();
        var (usual, ofUsual) = lengths.MaxBy(length => (length.Value, -length.Key));
        var widest = sheet.Rows.Take(table.Top).Select(row => row.Length).Append(usual).Max();
        foreach (var (row, cells) in rows.Where(_ => sheet.Separator is not null).Select(row => (row, sheet.Row(row))))
        {
            if (cells.LastNumber >= widest)
            {
                throw sheet.Fault($"cell {CellRange.Address(row, cells.LastNumber)} lies past the end of the other rows. "
                    + "Does a number or a name in that row hold a separator without quotation marks?");
            }

            var isLoneAndShort = cells.Length < usual && usual == widest && ofUsual == rows.Count - 1;
            if (cells.Length <= table.Right || (isLoneAndShort && cells.LastNumber == cells.Length - 1))
            {
                throw sheet.Fault($"row {row + 1} ends before cell {CellRange.Address(row, cells.Length)}. "
                    + "Is a cell missing, or the file cut off? Write a zero as 0, - or an empty cell.");
            }
        }
    }

    public static string Name(DecimalMark mark) => mark == DecimalMark.Point ? "point" : "comma";

    [MethodImpl(Simd.Hot)]
    private double[]? Plain(Row row, int[] columns)
    {
        var (values, j) = (new double[columns.Length], 0);
        while (j < values.Length && row[columns[j]] is { Kind: not (CellKind.Text or CellKind.Uncalculated) } cell
            && (cell.Mark is null || cell.Mark == mark || (cell.IsAmbiguous && mark is not null)))
            values[j++] = cell.Value(mark ?? DecimalMark.Point);
        return j == values.Length ? values : null;
    }

    /// <summary>The cells of the table, and the figures below and beside it. A lone number is a note's date or version.</summary>
    private IEnumerable<(int Row, int Column, Cell Cell)> Figures(int left, int right) =>
        from row in Enumerable.Range(0, sheet.Height).Skip(table.Top)
        where row <= table.Bottom || sheet.Row(row).Cells.Skip(table.Left).Count(cell => cell.IsNumeric) > 1
        from column in Enumerable.Range(0, Math.Min(right + 1, sheet.Row(row).Length)).Skip(left)
        select (row, column, sheet[row, column]);

    /// <summary>The mark of a cell that is a number under one only. A small one at the right may be a code: 10.1.</summary>
    private DecimalMark? Shown()
    {
        var beside = Figures(table.Right + 1, sheet.Width)
            .Where(at => at.Cell is { Mark: DecimalMark.Comma } or { Number: >= 100 });
        var (row, column, cell) = Figures(table.Left, table.Right).Concat(beside)
            .FirstOrDefault(at => at.Cell is { Mark: not null, IsAmbiguous: false });
        witness = cell.IsBlank ? witness : $"{cell.Quoted} in {CellRange.Address(row, column)}";
        return cell.Mark;
    }

    /// <summary>No cell shows the mark, so 1.234 is settled by the other numbers or by the file's separator.</summary>
    private DecimalMark Infer(int row, int column)
    {
        var (cell, written) = (sheet[row, column], sheet[row, column].Mark!.Value);
        if (sheet.Separator is ',' or DelimitedText.NoSeparator && written == DecimalMark.Point)
            return written;

        var cells = Figures(table.Left, table.Right).Select(at => at.Cell);
        var wholes = cells.Where(other => other is { Kind: CellKind.Number, Number: not 0 });
        var ambiguous = cells.Where(other => other.IsAmbiguous);

        // 607 beside 25.480, or beside many like 1.502: a format that keeps trailing zeros would write 607.000, and one that
        // drops them would write 25.48, and seldom three digits every time. So these are thousands.
        var areThousands = wholes.Skip(1).Any() && ambiguous.Count() >= (ambiguous.Any(other => other.Text is [.., '0']) ? 3 : 8);
        var inferred = (sheet.Separator, written) switch
        {
            (not null, _) when wholes.Any(whole => Math.Abs(whole.Number) >= 1000) => written,
            (',', _) => DecimalMark.Point,
            (not null, _) when areThousands => written == DecimalMark.Point ? DecimalMark.Comma : DecimalMark.Point,
            (';', DecimalMark.Comma) or (not ';', DecimalMark.Point) when !wholes.Any() => written,
            _ => throw Choices.Doubt(sheet.Place, $"{sheet.Describe(row, column)}, and no other cell shows the decimal mark.",
                ("--decimal point", $"{cell.Value(DecimalMark.Point)}"), ("--decimal comma", $"{cell.Value(DecimalMark.Comma)}")),
        };
        choices.Note(sheet.Place, $"read {cell.Quoted} in {CellRange.Address(row, column)} as {cell.Value(inferred)}.");
        return inferred;
    }
}
