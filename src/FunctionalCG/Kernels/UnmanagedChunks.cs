using System.Runtime.InteropServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// Copies of some spans, outside the managed heap. Large data that is needed only for a moment would otherwise stay resident
/// until the next full collection, beside all that is made from it.
/// </summary>
internal sealed unsafe class UnmanagedChunks<T> : IDisposable where T : unmanaged
{
    private readonly List<(nint Address, int Length)> chunks = [];

    public int Count => chunks.Count;

    /// <summary>A chunk, which must not be used once this is disposed of.</summary>
    public ReadOnlySpan<T> this[int index] => new((void*)chunks[index].Address, chunks[index].Length);

    public void Add(ReadOnlySpan<T> items)
    {
        chunks.EnsureCapacity(chunks.Count + 1);
        void* address = NativeMemory.Alloc((nuint)items.Length, (nuint)sizeof(T));
        chunks.Add(((nint)address, items.Length));
        Buffers.AskForHugePages((long)address, (long)items.Length * sizeof(T));
        items.CopyTo(new(address, items.Length));
    }

    public void Dispose()
    {
        foreach (var (address, _) in chunks) NativeMemory.Free((void*)address);
        chunks.Clear();
    }
}
