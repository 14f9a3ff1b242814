using System.Numerics;

namespace FunctionalCG;

public sealed partial class Picture
{
    private const int PatternSide = 480, NarrowestPattern = 160, MostCells = PatternSide / 2, Shades = 4;

    /// <summary>Where a matrix stores entries. In a large one a dot stands for a block, and is darker for more entries.</summary>
    public static Picture Pattern<T>(SparseMat<T> a) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        var (tall, wide) = (Math.Max(a.Rows, 1), Math.Max(a.Columns, 1));
        double Pixels(int count) => Math.Max(NarrowestPattern, Math.Round((double)PatternSide * count / Math.Max(tall, wide)));
        var (width, height) = (Pixels(wide), Pixels(tall));

        // Blocks are of equal size, but for the last, so that an even pattern gets an even shade.
        int BlockOf(int count, double pixels) => (int)Math.Ceiling(count / (pixels * MostCells / PatternSide));
        var (down, along) = (BlockOf(tall, height), BlockOf(wide, width));
        var counts = new int[(tall - 1) / down + 1, (wide - 1) / along + 1];
        foreach (var (row, column, _) in a.Triplets()) counts[row / down, column / along]++;

        var figure = new Figure();
        Axis across = new("column", -0.5, wide - 0.5, IsWhole: true), up = new("row", tall - 0.5, -0.5, IsWhole: true);
        var chart = new Chart(figure, across, up, width, height, hasGrid: false);
        var (cellWidth, cellHeight) = (width * along / wide, height * down / tall);
        double gap = Math.Min(cellWidth, cellHeight) >= 6 ? 1 : 0, most = counts.Cast<int>().Max();
        var shades = Runs(counts, joins: gap == 0, count => (int)Math.Ceiling(Shades * Math.Sqrt(count / most)));
        foreach (var shade in shades.GroupBy(run => run.Shade))
        {
            var strokes = new Markup();
            foreach (var (i, j, length, _) in shade)
            {
                var (x, y) = chart.Pixel((double)j * along - 0.5, (i + 0.5) * down - 0.5);
                strokes.Add($"M{x + gap / 2},{y}H{chart.Pixel((double)(j + length) * along - 0.5, 0).X - gap / 2}");
            }

            figure.Markup.Add($"""<path stroke="{Figure.PenOf(0).Colour}" stroke-width="{cellHeight - gap}" """);
            figure.Markup.Add($"""stroke-opacity="{0.2 + 0.8 * shade.Key / Shades}" d="{strokes}"/>""");
        }

        return new("a matrix's pattern", figure.Note(Sentences(
        [
            Invariant($"{a.Rows:N0} × {a.Columns:N0}, with {a.NonZeros:N0} stored entries. Indices count from 0."),
            down > 1 || along > 1 ? Invariant($"A dot is a block of {down:N0} × {along:N0}, and darker for more entries.") : "",
        ])));
    }

    /// <summary>Where a dense matrix is not zero.</summary>
    public static Picture Pattern<T>(DenseMat<T> a) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        return Pattern(a.ToSparse());
    }

    /// <summary>The cells that are not empty, with neighbours of one shade in a row joined if that is asked for.</summary>
    private static IEnumerable<(int Row, int Column, int Length, int Shade)> Runs(
        int[,] counts, bool joins, Func<int, int> shadeOf)
    {
        for (int i = 0; i < counts.GetLength(0); i++)
        {
            for (int j = 0, end = 1; j < counts.GetLength(1); j = end++)
            {
                if (counts[i, j] == 0) continue;
                while (joins && end < counts.GetLength(1) && shadeOf(counts[i, end]) == shadeOf(counts[i, j])) end++;
                yield return (i, j, end - j, shadeOf(counts[i, j]));
            }
        }
    }
}
