namespace FunctionalCG;

public sealed partial class PreparedSolver<T>
{
    /// <summary>A block step costs in proportion to its columns squared, so more than these are taken in groups.</summary>
    private const int WidestBlock = 16;

    // A block is at least eight places wide. On a large matrix fewer columns than these do not repay that, and fewer are needed
    // where long rows make the matrix most of what a step reads.
    private const int FewestOnShortRows = 7, FewestOnLongRows = 3, LongRow = 30, Large = 10_000;

    // A block is given up after this many times the steps that were forecast, or in which exact arithmetic would end.
    private const int Overrun = 4, FewestSteps = 2_000;

    /// <summary>
    /// Solves systems of this matrix by block CG. A column that the block leaves unsolved goes on alone, which also tells why.
    /// </summary>
    internal BlockResult<T> Solve(LinearSystem<T>[] systems, Action<Progress>? onProgress, CancellationToken cancellation)
    {
        int groups = Math.Max(1, (systems.Length + WidestBlock - 1) / WidestBlock);
        ColumnResult<T>[] columns = systems.Length == 0
            ? []
            : [.. systems.Chunk((systems.Length + groups - 1) / groups)
                .SelectMany(group => SolveGroup(group, onProgress, cancellation))];
        return Columns.Together(columns, Preconditioner);
    }

    private ColumnResult<T>[] SolveGroup(LinearSystem<T>[] systems, Action<Progress>? onProgress, CancellationToken cancellation)
    {
        if (!IsWorthABlock(systems.Length))
            return Array.ConvertAll(systems, system => Alone(system, null, onProgress, cancellation));

        var reduced = Array.ConvertAll(systems, system => Reduce(system, null));
        var states = BlockConjugateGradient.Iterate(new BlockSystem<T>(reduced[0].A, setUp.Confined, reduced))
            .Until(criterion | Stop.After(StepsOfABlock(systems.Length)) | Stop.Cancellation(cancellation));
        var block = (onProgress is null ? states : states.OnProgress(onProgress)).Run();
        return
        [
            .. block.Columns.Zip(systems, (column, system) =>
                column.Outcome is Outcome.Converged or Outcome.Cancelled || column.Iterations >= Settings.MaxIterations
                    ? column
                    : Alone(system, column, onProgress, cancellation)),
        ];
    }

    // A distributed matrix multiplies a column at a time, and a block would only add to its global sums.
    private bool IsWorthABlock(int count) => Matrix.InnerProduct == InnerProduct<T>.Local && IsWorthABlockInOneProcess(count);

    // A direct solver needs a step or two, which a block cannot shorten.
    private bool IsWorthABlockInOneProcess(int count) =>
        Matrix.Unknowns < Large
            ? count > 1
            : Preconditioner is not Preconditioner<T> { Name: "cholesky" }
                && count >= (Matrix is SparseMat<T> a && a.NonZeros / a.Rows >= LongRow ? FewestOnLongRows : FewestOnShortRows);

    // Where an automatic choice of preconditioner proves wrong, a column on its own can move to a stronger one.
    private int StepsOfABlock(int count) => (int)Math.Min(
        int.MaxValue,
        Preconditioner is Preconditioner<T> { Forecast: { } forecast }
            ? Math.Max(Overrun * forecast.Cost.Steps, Preconditioning.Cost.Negligible / forecast.Cost.Step)
            : FewestSteps + Overrun * Matrix.Unknowns / count);

    private ColumnResult<T> Alone(
        LinearSystem<T> system, ColumnResult<T>? earlier, Action<Progress>? onProgress, CancellationToken cancellation)
    {
        int taken = earlier?.Iterations ?? 0;
        var solver = Settings.MaxIterations is { } limit && taken > 0
            ? new(setUp.With(Settings with { MaxIterations = limit - taken }))
            : this;
        var result = solver.Solve(
            earlier?.RelativeResidual < 1 ? system with { InitialGuess = earlier.X } : system,
            onProgress is null ? null : states => states.OnProgress(onProgress),
            cancellation);
        return Columns.ReportOf(result, taken);
    }
}
