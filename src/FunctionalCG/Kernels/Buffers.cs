using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// Allocates large arrays. Touching fresh memory costs more than computing with it, so Linux is asked for huge pages.
/// </summary>
internal static unsafe class Buffers
{
    private const long HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    private static readonly delegate* unmanaged<nint, nint, int, int> Advise =
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? (delegate* unmanaged<nint, nint, int, int>)address
            : null;

    /// <summary>An array with arbitrary contents.</summary>
    public static T[] Uninitialized<T>(int length)
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        long address = (long)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array));
        AskForHugePages(address, (long)length * Unsafe.SizeOf<T>());
        return array;
    }

    /// <summary>Only a hint: it does no harm if it fails, or if an array moves.</summary>
    public static void AskForHugePages(long address, long bytes)
    {
        if (bytes >= HugePage && Advise is not null)
            _ = Advise((nint)(address & -(long)Environment.SystemPageSize), (nint)bytes, AdviseHugePages);
    }

    /// <summary>An array of zeros.</summary>
    public static T[] Zeroed<T>(int length)
    {
        if ((long)length * Unsafe.SizeOf<T>() < HugePage) return new T[length];
        var array = Uninitialized<T>(length);
        Blas.Clear(array);
        return array;
    }

    /// <summary>The entries of a 2-D array, row after row, without copying.</summary>
    public static ReadOnlySpan<T> AlongRows<T>(T[,] entries) => MemoryMarshal.CreateReadOnlySpan(
        ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(entries)), entries.Length);

    /// <summary>A copy of <paramref name="source"/>.</summary>
    public static T[] CopyOf<T>(ReadOnlySpan<T> source)
    {
        var array = Uninitialized<T>(source.Length);
        source.CopyTo(array);
        return array;
    }
}
