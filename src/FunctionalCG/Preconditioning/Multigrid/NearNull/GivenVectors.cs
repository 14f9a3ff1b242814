using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>A near null space of the user's vectors, each scaled so that its largest entry is 1.</summary>
internal sealed class GivenVectors : NearNullSpace
{
    private readonly int length;
    private readonly double[][] vectors;
    private readonly double[] sizes;

    public GivenVectors(int length, int count, Func<int, int, double> entry, string argument)
    {
        (this.length, vectors, sizes) = (length, new double[count][], new double[count]);
        for (int k = 0; k < count; k++)
        {
            var vector = vectors[k] = new double[length];
            for (int i = 0; i < length; i++) vector[i] = entry(i, k);
            double largest = sizes[k] = Blas.MaxAbs(vector);
            if (largest == 0 && length > 0)
                throw new ArgumentException($"Vector {k + 1} of the near null space is zero.", argument);
            for (int i = 0; i < length; i++) vector[i] /= largest;
        }
    }

    public override string ToString() =>
        vectors.Length == 1 ? "a given near null vector" : $"{vectors.Length} given near null vectors";

    internal override Nodes NodesOf<T>(Csr<T> a, Nodes? found)
    {
        int rows = a.Rows;
        if (rows != length)
            throw Misfit(
                $"The near null vectors have {length} entries, but the matrix has {rows} rows.");

        // With fewer vectors than a node has unknowns, a pattern in blocks is no sign of a system of equations.
        return found?.Size <= vectors.Length ? found : Nodes.Adjacent(1, rows);
    }

    internal override RowModes Rows(RowShare share)
    {
        var lengths = share.OfAll((IsOwn: length == share.Count, IsWhole: length == share.Total));
        if (!lengths.All(each => each.IsOwn) && !lengths.All(each => each.IsWhole))
        {
            throw Misfit(
                $"The near null vectors have {length} entries, but this rank has {share.Count} "
                    + $"of the matrix's {share.Total} rows.");
        }

        // Each process has scaled its own part.
        long first = length == share.Count ? 0 : share.First;
        double[] factors = Array.ConvertAll(sizes, size => size / share.OfAll(size).Max());
        return RowModes.Generate(1, vectors.Length, share.Count, (i, row) =>
        {
            for (int k = 0; k < row.Length; k++) row[k] = factors[k] * vectors[k][first + i];
        });
    }

    internal override Modes Modes(BlockPattern pattern) =>
        Preconditioning.Modes.Generate(pattern, vectors.Length, (node, c, row) =>
        {
            int i = pattern.Nodes.Rows[pattern.NodeAt(node) * pattern.Nodes.Size + c];
            for (int k = 0; k < row.Length; k++) row[k] = vectors[k][i];
        });
}
