using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// An interval that holds a square matrix's spectral radius: a point, but for rounding, unless a very large block defeats
/// the power method. The radius is the largest among the irreducible blocks, which makes triangular parts exact.
/// </summary>
internal readonly record struct RadiusBounds(double Lower, double Upper)
{
    private const double Accuracy = 1e-13;
    private const int LargestBlockToSquare = 2048;

    // Enough for the power method where there is a wide gap, and elsewhere to find the scale of each entry of x.
    private const int PlainSteps = 8;

    private const int StepsToFindUnits = 64, EntriesToFindUnits = 1 << 25;

    public bool IsTight => Upper - Lower <= Accuracy * Upper;

    public static RadiusBounds Of(CoefficientMatrix matrix) => StrongComponents.Of(matrix)
        .Select(rows => rows is [int i] ? Point(Math.Abs(matrix[i, i])) : OfIrreducible(Block.Of(matrix, rows)))
        .Aggregate(Point(0), (a, b) => new(Math.Max(a.Lower, b.Lower), Math.Max(a.Upper, b.Upper)));

    private static RadiusBounds Point(double radius) => new(radius, radius);

    private static RadiusBounds OfIrreducible(Block block)
    {
        // The power method gets about the time that squaring would take.
        int n = block.Rows;
        int steps = (int)Math.Clamp(Math.Min(20.0 * n * n * n, 2e10) / (block.Matrix.Stored + 10.0 * n), 400, 50_000);
        var bounds = block.Matrix.HasNegatives ? SignedPower(block, steps) : PerronPower(block, steps);
        if (bounds.IsTight || n > LargestBlockToSquare) return bounds;
        double[][] rows = Array.ConvertAll(block.Kept, i => Array.ConvertAll(block.Kept, j => block.Matrix[i, j]));
        return Point(DominantEigenpair.BySquaring(rows, squarings: 60).Radius);
    }

    // Regions that trade little put many eigenvalues near the largest. Arnoldi's basis pays where a product costs more than it.
    private static bool IsTimeForArnoldi(Block c, ref int step)
    {
        const int Cycle = PlainSteps + DominantEigenpair.LongestBasis;
        if (c.Matrix.Stored < (long)DominantEigenpair.LongestBasis * c.Rows || step % Cycle != PlainSteps - 1) return false;
        step += DominantEigenpair.LongestBasis;
        return true;
    }

    /// <summary>
    /// For C ≥ 0 and any x > 0, the radius lies between the least and the greatest (Cx)ᵢ / xᵢ (Collatz, Wielandt).
    /// </summary>
    private static RadiusBounds PerronPower(Block c, int steps)
    {
        var (x, cx) = (Vec.Ones(c.Rows).Items, new double[c.Rows]);
        var bounds = new RadiusBounds(0, double.MaxValue);
        for (int step = 0; step < steps; step++)
        {
            c.Multiply(x, cx);
            var (least, greatest) = (double.MaxValue, 0.0);
            for (int i = 0; i < x.Length; i++)
                (least, greatest) = (Math.Min(least, cx[i] / x[i]), Math.Max(greatest, cx[i] / x[i]));
            if (!double.IsFinite(greatest)) break;
            bounds = new(Math.Max(bounds.Lower, least), Math.Min(bounds.Upper, greatest));
            if (bounds.IsTight) break;

            // The shift keeps a periodic matrix from cycling.
            double shift = Math.Sqrt(least) * Math.Sqrt(greatest) / 4;
            Blas.AddScaled(cx, shift, x, x);
            Blas.Scale(1 / Blas.MaxAbs(x), x, x);
            if (IsTimeForArnoldi(c, ref step)) Refine(c, shift, x);
        }

        return bounds;
    }

    /// <summary>Improves x > 0 in units of x itself, since the bounds need its small entries as exactly as its large.</summary>
    private static void Refine(Block c, double shift, double[] x)
    {
        var scaled = new double[x.Length];
        var factors = DominantEigenpair.Arnoldi((v, product) =>
        {
            Blas.Multiply(x, v, scaled);
            c.Multiply(scaled, product);
            for (int i = 0; i < x.Length; i++) product[i] = product[i] / x[i] + shift * v[i];
        }, Vec.Ones(x.Length).Items);
        if (!Array.TrueForAll(factors, double.IsNormal)) return;
        for (int i = 0; i < x.Length; i++) x[i] *= Math.Abs(factors[i]);
    }

    /// <summary>
    /// With negative entries there are no such bounds: either x settles on an eigenvector, or |C| bounds the radius.
    /// </summary>
    private static RadiusBounds SignedPower(Block block, int steps)
    {
        var c = block with { Units = block.NaturalUnits() };

        // An irregular start, since a regular one can be an eigenvector of a lesser eigenvalue.
        var (x, cx) = (Vec.Generate(c.Rows, i => 2 + Math.Sin(1.0 + (double)i * i)).Items, new double[c.Rows]);
        for (int step = 0; step < steps; step++)
        {
            c.Multiply(x, cx);
            double eigenvalue = Blas.Dot(x, cx) / Blas.Dot(x, x), largest = Blas.MaxAbs(cx);
            Blas.AddScaled(cx, -eigenvalue, x, x);
            if (Blas.MaxAbs(x) < Accuracy * largest) return Point(Math.Abs(eigenvalue));
            Blas.Scale(1 / largest, cx, x);
            if (IsTimeForArnoldi(c, ref step)) x = DominantEigenpair.Arnoldi(c.Multiply, x);
        }

        return new(0, PerronPower(new(c.Matrix.Magnitudes(), c.Kept), steps).Upper);
    }

    /// <summary>Some rows of a matrix, and the same columns.</summary>
    private sealed record Block(CoefficientMatrix Matrix, int[] Kept)
    {
        private readonly double[] padded = new double[Matrix.Rows], product = new double[Matrix.Rows];

        public int Rows => Kept.Length;

        // A world table is one block but for its idle sectors, and is not copied for their sake.
        public static Block Of(CoefficientMatrix matrix, int[] rows) =>
            rows.Length > LargestBlockToSquare && 2 * rows.Length > matrix.Rows || rows.Length == matrix.Rows
                ? new(matrix, rows)
                : new(matrix.Submatrix(rows), [.. Enumerable.Range(0, rows.Length)]);

        /// <summary>The diagonal U for which products are those of U⁻¹CU, or null.</summary>
        public double[]? Units { get; init; }

        public void Multiply(double[] x, double[] y) => Apply(Matrix.Multiply, x, y);

        /// <summary>
        /// Roughly the Perron vector of |C|. In its units no sector's entries are lost beside another's. One product gives that
        /// for a dense table. A sparse one takes many, averaged so that they cannot cycle.
        /// </summary>
        public double[] NaturalUnits()
        {
            var (units, next) = (Vec.Ones(Rows).Items, new double[Rows]);
            for (long step = 0; step < Math.Clamp(EntriesToFindUnits / (Matrix.Stored + 1), 1, StepsToFindUnits); step++)
            {
                Apply(Matrix.MultiplyMagnitudes, units, next);
                for (int i = 0; step > 0 && i < Rows; i++) next[i] = Math.Sqrt(next[i]) * Math.Sqrt(units[i]);
                Blas.Scale(1 / Blas.MaxAbs(next), next, next);
                if (!Array.TrueForAll(next, double.IsNormal)) break;
                (units, next) = (next, units);
            }

            return units;
        }

        private void Apply(Action<double[], double[]> multiply, double[] x, double[] y)
        {
            for (int i = 0; i < Rows; i++) padded[Kept[i]] = x[i] * (Units?[i] ?? 1);
            multiply(padded, product);
            for (int i = 0; i < Rows; i++) y[i] = product[Kept[i]] / (Units?[i] ?? 1);
        }
    }
}
