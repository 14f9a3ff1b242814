using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// Finds coordinates for a solid's nodes from its stiffness matrix K alone, as the field x whose rotations ω × x have the least
/// energy. Over all axes ω that energy is xᵀRx, where R has the blocks tr(Kᵢⱼ)I − Kᵢⱼᵀ. The traces alone are a Laplacian L,
/// and xᵀLx measures all of x's gradient, so x is the lowest eigenvector of L⁻¹R. A few Lanczos steps find it, with a cycle of
/// scalar multigrid for L⁻¹. It need only be like the true coordinates within each aggregate, at any scale.
/// </summary>
internal sealed class LearnedCoordinates
{
    // A step costs about as much as one of CG. Slender and branched bodies need more of them, and repay it.
    private const int FewestSteps = 7, MostSteps = 18;

    // The iteration goes on while two steps bring the eigenvalue below this share.
    private const double Progress = 0.55;

    // Where rotations have more than this share of a typical field's energy, translations alone do as well.
    private const double MostEnergy = 0.2;

    private readonly int nodes, axes, width;
    private readonly Grid laplacian;
    private readonly Cycle<float> cycle;
    private readonly BlockTriangle<float> rotations;

    private LearnedCoordinates(BlockGrid grid, CancellationToken cancellation)
    {
        (nodes, axes, width, laplacian) = (grid.Nodes, grid.Half.Size, grid.Half.Width, NodeCouplings.Traces(grid));
        cycle = ScalarHierarchy<float>.Of(laplacian, null, null, cancellation).Cycle;
        rotations = new(grid.Room<float>(), grid.Matrix.Stripes);
        Blocks.ForRanges(nodes, (start, end) => FillRotations(grid, start, end), grid.Half.Cost);
    }

    /// <summary>The coordinates, at the places of a vector, or null if no field's rotations have little energy.</summary>
    public static double[]? Of(BlockGrid grid, CancellationToken cancellation) =>
        new LearnedCoordinates(grid, cancellation).Lanczos(cancellation);

    // Vectors are in the units in which L has a unit diagonal. Each v is M⁻¹u, where M⁻¹ is the cycle.
    private double[]? Lanczos(CancellationToken cancellation)
    {
        var (u, previous, next) = (Start(), new float[nodes * width], new float[nodes * width]);
        var (basis, diagonal, squaredOffDiagonal) = (new List<float[]>(), new List<double>(), new List<double>());
        var values = new List<double>();
        for (double last = 0; IsImproving(values); (previous, u, next) = (u, next, previous))
        {
            cancellation.ThrowIfCancellationRequested();
            var v = Solve(u, new float[u.Length]);
            double square = Dot(u, v);
            if (!(square > 1e-10 * last && double.IsFinite(square))) break;
            Blas.Scale((float)(1 / Math.Sqrt(square)), u, u);
            Blas.Scale((float)(1 / Math.Sqrt(square)), v, v);
            rotations.Multiply(v, next);
            double alpha = Dot(v, next), beta = basis.Count == 0 ? 0 : Math.Sqrt(square);
            Blocks.For(u.Length, (start, end) => Precision.Blend(-alpha, u, -beta, previous, 1, next, start, end));
            basis.Add(v);
            diagonal.Add(-alpha);
            squaredOffDiagonal.Add(beta * beta);
            values.Add(Lowest(diagonal, squaredOffDiagonal).Value);
            last = 1;
        }

        var (value, weights) = Lowest(diagonal, squaredOffDiagonal);
        if (!(value < MostEnergy)) return null;
        var x = new double[u.Length];
        Blocks.For(nodes, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int k = 0; k < basis.Count; k++)
            {
                var v = basis[k];
                for (int i = start; i < end; i++)
                {
                    for (int place = i * width; place < i * width + axes; place++)
                        x[place] += weights[k] * v[place] * laplacian.Scale[i];
                }
            }
        }, 32);
        return x;
    }

    private static bool IsImproving(List<double> values) =>
        values.Count < FewestSteps || (values.Count < MostSteps && values[^1] > 1e-4 && values[^1] < Progress * values[^3]);

    // The lowest eigenvalue of the tridiagonal matrix, whose diagonal is given negated, and its vector.
    private static (double Value, double[] Vector) Lowest(List<double> negated, List<double> squaredOffDiagonal)
    {
        if (negated.Count == 0) return (double.NaN, []);
        double shift = 1 + negated.Max(Math.Abs);
        double value = shift - Probe.LargestEigenvalue([.. negated.Select(entry => entry + shift)], squaredOffDiagonal);

        // The recurrence is stable from the last row up, since the vector falls off along the rows.
        var vector = new double[negated.Count + 1];
        vector[^2] = 1;
        for (int k = negated.Count - 1; k > 0; k--)
        {
            double below = k + 1 < negated.Count ? Math.Sqrt(squaredOffDiagonal[k + 1]) * vector[k + 1] : 0;
            vector[k - 1] = ((value + negated[k]) * vector[k] - below) / Math.Sqrt(squaredOffDiagonal[k]);
        }

        return (value, vector);
    }

    // L times a smooth field, so that the translations of a floating body stay out of the iteration.
    private float[] Start()
    {
        var field = new float[nodes * width];
        for (int place = 0; place < field.Length; place++) field[place] = place % width < axes ? Probe.Entry(place) : 0;
        for (int pass = 0; pass < 2; pass++) Blas.Scale(1 / Blas.MaxAbs(Solve(field, field)), field, field);
        var (x, product, scale) = (new double[nodes], new double[nodes], laplacian.Scale);
        for (int axis = 0; axis < axes; axis++)
        {
            for (int i = 0; i < nodes; i++) x[i] = field[i * width + axis] * (double)scale[i];
            laplacian.Matrix.Multiply(x, product);
            for (int i = 0; i < nodes; i++) field[i * width + axis] = (float)(product[i] * scale[i]);
        }

        return field;
    }

    // A cycle for each axis. The places between nodes are left as they are, and v may be u.
    private float[] Solve(float[] u, float[] v)
    {
        var work = cycle.Workspaces.Take();
        for (int axis = 0; axis < axes; axis++)
        {
            Copy(u.AsSpan(axis), width, work[0].B, 1, nodes);
            Copy(cycle.Run(work), 1, v.AsSpan(axis), width, nodes);
        }

        cycle.Workspaces.Return(work);
        return v;
    }

    private static double Dot(float[] x, float[] y) =>
        Blocks.Sum<double>(x.Length, (start, end) => new(Simd.Dot(x, y, start, end), 0)).First;

    [MethodImpl(Simd.Hot)]
    private static void Copy(ReadOnlySpan<float> from, int stride, Span<float> to, int step, int count)
    {
        for (int i = 0; i < count; i++) to[i * step] = from[i * stride];
    }

    [MethodImpl(Simd.Hot)]
    private void FillRotations(BlockGrid grid, int start, int end)
    {
        var (half, scale, n) = (grid.Half, laplacian.Scale, axes);
        for (int i = start; i < end; i++)
        {
            for (int k = half.Starts[i], last = half.Starts[i + 1]; k < last; k++)
            {
                var block = half.Values.AsSpan(k * n * n, n * n);
                var target = rotations.Half.Values.AsSpan(k * n * n, n * n);
                double factor = grid.Unit * scale[i] * scale[half.Indices[k]];
                double trace = block[0] + block[n + 1] + (n > 2 ? block[8] : 0);
                for (int r = 0; r < n; r++)
                {
                    for (int c = 0; c < n; c++) target[r * n + c] = (float)(factor * ((r == c ? trace : 0) - block[c * n + r]));
                }
            }
        }
    }
}
