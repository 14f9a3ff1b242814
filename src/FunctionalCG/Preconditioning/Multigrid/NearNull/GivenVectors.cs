using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>A near null space of the user's vectors, each scaled so that its largest entry is 1.</summary>
internal sealed class GivenVectors : NearNullSpace
{
    private readonly int length;
    private readonly double[][] vectors;

    public GivenVectors(int length, int count, Func<int, int, double> entry, string argument)
    {
        (this.length, vectors) = (length, new double[count][]);
        for (int k = 0; k < count; k++)
        {
            var vector = vectors[k] = new double[length];
            for (int i = 0; i < length; i++) vector[i] = entry(i, k);
            double largest = Blas.MaxAbs(vector);
            if (largest == 0 && length > 0) throw new ArgumentException($"Vector {k + 1} of the near null space is zero.", argument);
            for (int i = 0; i < length; i++) vector[i] /= largest;
        }
    }

    public override string ToString() => vectors.Length == 1 ? "a given near null vector" : $"{vectors.Length} given near null vectors";

    internal override Nodes NodesOf<T>(Csr<T> a, Nodes? found)
    {
        int rows = a.Rows;
        if (rows != length)
            throw new ArgumentException($"The near null vectors have {length} entries, but the matrix has {rows} rows.", "nearNullSpace");

        // With fewer vectors than a node has unknowns, a pattern in blocks is no sign of a system of equations.
        return found?.Size <= vectors.Length ? found : Nodes.Adjacent(1, rows);
    }

    internal override Modes Modes(BlockPattern pattern) => Preconditioning.Modes.Generate(pattern, vectors.Length, (node, c, row) =>
    {
        int i = pattern.Nodes.Rows[pattern.NodeAt(node) * pattern.Nodes.Size + c];
        for (int k = 0; k < row.Length; k++) row[k] = vectors[k][i];
    });
}
