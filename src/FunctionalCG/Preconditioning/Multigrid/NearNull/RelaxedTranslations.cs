using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The translations of a solid whose unknowns have been rescaled, as to a unit diagonal: what smoothing leaves of each
/// component's constant when it works on Ax = 0.
/// </summary>
internal static class RelaxedTranslations
{
    private const int Sweeps = 4;

    public static Modes Of(BlockGrid grid, BlockPattern pattern, CancellationToken cancellation)
    {
        var (smoother, scale, width) = (new GaussSeidel<float>(grid, 1), grid.Scale!, grid.Half.Width);
        var (zeros, vectors) = (new float[scale.Length], new float[pattern.Nodes.Size][]);
        for (int c = 0; c < vectors.Length; c++)
        {
            var x = vectors[c] = new float[scale.Length];
            for (int place = c; place < x.Length; place += width) x[place] = 1;
            for (int sweep = 0; sweep < Sweeps; sweep++)
            {
                cancellation.ThrowIfCancellationRequested();
                Blas.Clear(zeros);
                smoother.Postsmooth(zeros, x, []);
            }
        }

        return Modes.Generate(pattern, vectors.Length, (node, component, row) =>
        {
            for (int c = 0, place = node * width + component; c < row.Length; c++) row[c] = scale[place] * vectors[c][place];
        });
    }
}
