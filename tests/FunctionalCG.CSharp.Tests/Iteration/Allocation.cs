namespace FunctionalCG.CSharp.Tests.Iteration;

internal static class Allocation
{
    /// <summary>The bytes that this thread allocates, which no other thread and no collection can change.</summary>
    public static long Of(Func<object> work)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
