using System.Runtime.CompilerServices;

namespace FunctionalCG.Cli.Tables;

/// <summary>A row of a sheet, in nine bytes a number. In a text file it includes the empty cells that end it.</summary>
internal sealed class Row(int length)
{
    private readonly double[] numbers = new double[length];
    private readonly byte[] kinds = new byte[length];
    private string?[] spellings = [];

    public static Row Empty { get; } = new(0);

    public int Length => kinds.Length;

    public int FirstNumber => kinds.AsSpan().IndexOfAnyInRange((byte)CellKind.Uncalculated, byte.MaxValue);

    public int LastNumber => kinds.AsSpan().LastIndexOfAnyInRange((byte)CellKind.Uncalculated, byte.MaxValue);

    public int Numbers => Length - Count(CellKind.Blank) - Count(CellKind.Text);

    public IEnumerable<Cell> Cells => Enumerable.Range(0, Length).Select(column => this[column]);

    public IEnumerable<Cell> Words => Cells.Where(cell => cell.IsText).Take(Count(CellKind.Text));

    /// <summary>A cell; blank outside the row.</summary>
    public Cell this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)column >= (uint)Length ? default
            : new((CellKind)kinds[column], numbers[column], column < spellings.Length ? spellings[column] : null);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            (kinds[column], numbers[column]) = ((byte)value.Kind, value.Number);
            if (value.Spelling is not null && column >= spellings.Length)
                Array.Resize(ref spellings, Math.Min(Length, (2 * column) + 1));
            if (column < spellings.Length)
                spellings[column] = value.Spelling;
        }
    }

    public static Row Of(ReadOnlySpan<Cell> cells)
    {
        var row = new Row(cells.Length);
        for (var column = 0; column < cells.Length; column++)
            row[column] = cells[column];
        return row;
    }

    public int Count(CellKind kind) => kinds.AsSpan().Count((byte)kind);
}
