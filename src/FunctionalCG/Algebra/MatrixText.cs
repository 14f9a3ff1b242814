using System.Numerics;

namespace FunctionalCG;

/// <summary>What dense and sparse matrices say about themselves.</summary>
internal static class MatrixText
{
    // FsCheck prints a counterexample by ToString, and the laws' dense matrices have up to this many rows.
    private const int MostShown = 16;

    /// <summary>The rows of a small matrix after a colon; nothing for a large one.</summary>
    public static string Entries<T>(int rows, int columns, Func<int, int, T> entry) where T : INumber<T>
    {
        if (rows is 0 or > MostShown || columns is 0 or > MostShown) return "";
        string Row(int i) => $"[{string.Join(", ", Enumerable.Range(0, columns).Select(j => Scalar<T>.Brief(entry(i, j))))}]";
        return $": [{string.Join(", ", Enumerable.Range(0, rows).Select(Row))}]";
    }

    public static ArgumentException NonFinite<T>(T value, int row, int column, string? argument) =>
        new(Invariant($"The matrix holds {value} in row {row + 1}, column {column + 1} (index [{row}, {column}])."), argument);

    public static void RequireInside(int row, int column, int rows, int columns, string argument)
    {
        if ((uint)row >= (uint)rows || (uint)column >= (uint)columns) throw Outside(row, column, rows, columns, argument);
    }

    private static ArgumentOutOfRangeException Outside(int row, int column, int rows, int columns, string argument) =>
        new(argument, Invariant($"Index [{row}, {column}] is outside a {rows} × {columns} matrix; indices count from 0."));
}
