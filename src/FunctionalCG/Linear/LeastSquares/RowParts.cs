using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// A matrix's rows, cut into parts that each sum into a result of their own. The cuts depend on the matrix alone, so no bit
/// depends on the number of threads.
/// </summary>
internal readonly record struct RowParts(int Rows, int Count)
{
    private const int MostParts = 16, LeastWork = 1 << 15;

    // A part must do this many times the work of clearing and adding its result.
    private const int WorkWorthAResult = 16;

    /// <summary>As many parts as pay, given the size of one result and the work on all rows, in entries.</summary>
    public static RowParts Of(int rows, long result, long work)
    {
        long affordable = Math.Min(work / Math.Max(result * WorkWorthAResult, LeastWork), Math.Min(rows, MostParts));
        return new(rows, 1 << (int)long.Log2(Math.Max(affordable, 1)));
    }

    /// <summary>What <paramref name="body"/> gives for the start and end of each part, in order.</summary>
    public TResult[] Map<TResult>(Func<int, int, TResult> body)
    {
        var (results, rows, count) = (new TResult[Count], (long)Rows, Count);
        Team.Run(count, part => results[part] = body((int)(rows * part / count), (int)(rows * (part + 1) / count)));
        return results;
    }
}
