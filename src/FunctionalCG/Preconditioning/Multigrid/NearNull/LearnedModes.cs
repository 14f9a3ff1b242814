using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

internal static class LearnedModes
{
    public static (Modes, string) Of(BlockGrid grid, BlockPattern pattern, CancellationToken cancellation)
    {
        return (Modes.Generate(pattern, pattern.Nodes.Size, (_, component, row) => row[component] = 1), "translations");
    }
}
