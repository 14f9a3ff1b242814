using System.Numerics;

namespace FunctionalCG;

/// <summary>Makes one result of columns that were solved in separate runs.</summary>
internal static class Columns
{
    public static ColumnResult<T> ReportOf<T>(LinearResult<T> result, int earlierSteps = 0) where T : INumber<T>
    {
        var ending = result.Converged
            ? result.Ending
            : result.Ending with { Message = result.Ending.Message + Advice.For(result) };
        return new(result.X, ending, earlierSteps + result.Iterations, result.ResidualNorm, result.RelativeResidual);
    }

    public static BlockResult<T> Together<T>(ColumnResult<T>[] columns, LinearOperator<T> preconditioner) where T : INumber<T> =>
        new(columns, columns.Select(column => column.Iterations).DefaultIfEmpty().Max(), preconditioner, []);
}
