namespace FunctionalCG;

/// <summary>The level curves of a function of two variables, by marching squares.</summary>
internal static class Contours
{
    private const int Columns = 160, Rows = 100, Levels = 12;

    /// <summary>The curves within two axes. Where the function is not finite there are none.</summary>
    public static IEnumerable<List<(double X, double Y)>> Of(Func<double, double, double> function, Axis across, Axis up)
    {
        // Nodes are numbered along the rows.
        (double X, double Y) Place(int node) => (
            across.Start + (across.End - across.Start) * (node % (Columns + 1)) / Columns,
            up.Start + (up.End - up.Start) * (node / (Columns + 1)) / Rows);
        double[] values = [.. Enumerable.Range(0, (Columns + 1) * (Rows + 1)).Select(Place).Select(p => function(p.X, p.Y))];

        (double, double) Crossing((int From, int To) edge, double level)
        {
            var (from, to) = (Place(edge.From), Place(edge.To));
            double share = (level / 2 - values[edge.From] / 2) / (values[edge.To] / 2 - values[edge.From] / 2);
            return (from.X + share * (to.X - from.X), from.Y + share * (to.Y - from.Y));
        }

        // The area below a level grows as the square of its number, which spaces the rings of any bowl evenly.
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        var levels = Enumerable.Range(1, sorted.Length == 0 ? 0 : Levels)
            .Select(k => sorted[(int)(sorted.Length * Math.Pow((k - 0.25) / Levels, 2))]);
        return levels.Distinct().SelectMany(
            level => Chains(Segments(values, level)).Select(chain => chain.ConvertAll(edge => Crossing(edge, level))));
    }

    /// <summary>
    /// For each edge by which a curve enters a cell, with the lower values on one side, the edge by which it leaves.
    /// </summary>
    private static Dictionary<(int, int), (int, int)> Segments(double[] values, double level)
    {
        Dictionary<(int, int), (int, int)> next = [];
        for (int cell = 0; cell < Rows * Columns; cell++)
        {
            int first = cell + cell / Columns;
            int[] corners = [first, first + 1, first + Columns + 2, first + Columns + 1];
            if (!Array.TrueForAll(corners, corner => double.IsFinite(values[corner]))) continue;
            bool IsBelow(int k) => values[corners[k % 4]] < level;
            for (int enter = 0; enter < 4; enter++)
            {
                if (IsBelow(enter) || !IsBelow(enter + 1)) continue;
                int leave = enter + 1;
                while (IsBelow(leave + 1)) leave++;
                next[(corners[(enter + 1) % 4], corners[enter])] = (corners[leave % 4], corners[(leave + 1) % 4]);
            }
        }

        return next;
    }

    // Open curves come first, so that none is begun in its middle.
    private static IEnumerable<List<(int, int)>> Chains(Dictionary<(int, int), (int, int)> next)
    {
        foreach (var start in next.Keys.Except(next.Values).Concat(next.Keys).ToArray())
        {
            List<(int, int)> chain = [start];
            while (next.Remove(chain[^1], out var edge)) chain.Add(edge);
            if (chain.Count > 1) yield return chain;
        }
    }
}
