using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The order of the rows that makes the product of the diagonal's magnitudes largest (Duff and Koster, 2001). It is an assignment
/// problem with the costs −log|aᵢⱼ|, solved by one shortest augmenting path for each row that a first pass leaves over.
/// </summary>
internal static class Matching
{
    // Paths can be long, so the search gives up after this many passes over the matrix.
    private const int MostPasses = 200;

    /// <summary>The row for each column, or null if no order fills the diagonal or finding one takes too long.</summary>
    public static int[]? RowOfEachColumn<T>(Csr<T> a) where T : INumber<T>
    {
        var (n, work) = (a.Rows, (long)MostPasses * a.NonZeros);
        double[] cost = Array.ConvertAll(a.Values, entry => -Math.Log(Math.Abs(Real.ToDouble(entry))));
        var (ofRow, ofColumn, distance) = (new double[n], new double[n], Enumerable.Repeat(double.PositiveInfinity, n).ToArray());
        int[] rowOf = [.. Enumerable.Repeat(-1, n)], columnOf = [.. rowOf], cameFrom = new int[n];
        for (int i = 0; i < n; i++)
        {
            if (a.Starts[i] == a.Starts[i + 1]) return null;
            ofRow[i] = new ArraySegment<double>(cost, a.Starts[i], a.Starts[i + 1] - a.Starts[i]).Min();
            if (double.IsInfinity(ofRow[i])) return null;
            for (int k = a.Starts[i]; k < a.Starts[i + 1] && columnOf[i] < 0; k++)
            {
                if (cost[k] == ofRow[i] && rowOf[a.Indices[k]] < 0) (rowOf[a.Indices[k]], columnOf[i]) = (i, a.Indices[k]);
            }
        }

        var (queue, reached) = (new PriorityQueue<int, double>(), new List<int>());
        return Enumerable.Range(0, n).All(row => columnOf[row] >= 0 || Augment(row)) ? rowOf : null;

        // Dijkstra's search from a row to a free column. The potentials keep every reduced cost at zero or more.
        bool Augment(int first)
        {
            var (column, length) = (-1, 0.0);
            for (int row = first; row >= 0; row = rowOf[column])
            {
                for (int k = a.Starts[row]; k < a.Starts[row + 1]; k++, work--)
                {
                    int j = a.Indices[k];
                    double through = length + Math.Max(0, cost[k] - ofRow[row] - ofColumn[j]);
                    if (!(through < distance[j])) continue;
                    if (double.IsInfinity(distance[j])) reached.Add(j);
                    (distance[j], cameFrom[j]) = (through, row);
                    queue.Enqueue(j, through);
                }

                do
                {
                    if (work < 0 || !queue.TryDequeue(out column, out length)) return false;
                }
                while (length > distance[column]);
            }

            ofRow[first] += length;
            foreach (int j in reached)
            {
                double slack = Math.Max(0, length - distance[j]);
                if (rowOf[j] >= 0) ofRow[rowOf[j]] += slack;
                (ofColumn[j], distance[j]) = (ofColumn[j] - slack, double.PositiveInfinity);
            }

            while (column >= 0)
            {
                int row = rowOf[column] = cameFrom[column];
                (columnOf[row], column) = (column, columnOf[row]);
            }

            reached.Clear();
            queue.Clear();
            return true;
        }
    }
}
