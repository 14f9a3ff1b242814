using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FunctionalCG.Kernels;

/// <summary>The side of a matrix's blocks, as a type, so that the compiler unrolls the loops over one block.</summary>
internal interface IBlockSize
{
    static abstract int Value { get; }
}

internal readonly struct One : IBlockSize
{
    public static int Value => 1;
}

internal readonly struct Two : IBlockSize
{
    public static int Value => 2;
}

internal readonly struct Three : IBlockSize
{
    public static int Value => 3;
}

/// <summary>
/// One row of a block, or a vector's entries for one block, in the low lanes of a register. Three numbers are moved as four:
/// vectors have a fourth place for that, and matrices one more number at their end. What the other lanes hold is never used.
/// </summary>
internal static class BlockLanes
{
    /// <summary>The places that a vector has for each block of this size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Width(int size) => size == 3 ? 4 : size;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Load<T, TSize>(ref T first, nint index) where TSize : IBlockSize
    {
        ref T source = ref Unsafe.Add(ref first, index);
        if (TSize.Value == 1) return Vector128.CreateScalarUnsafe(source).ToVector256Unsafe();
        if (TSize.Value == 3 && typeof(T) == typeof(double)) return Vector256.LoadUnsafe(ref source);
        if (TSize.Value == 3 || typeof(T) == typeof(double)) return Vector128.LoadUnsafe(ref source).ToVector256Unsafe();
        return Vector128.CreateScalarUnsafe(Unsafe.As<T, double>(ref source)).As<double, T>().ToVector256Unsafe();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<T, TSize>(ref T first, nint index, Vector256<T> value) where TSize : IBlockSize
    {
        ref T target = ref Unsafe.Add(ref first, index);
        if (TSize.Value == 1) target = value.ToScalar();
        else if (TSize.Value == 3 && typeof(T) == typeof(double)) value.StoreUnsafe(ref target);
        else if (TSize.Value == 3 || typeof(T) == typeof(double)) value.GetLower().StoreUnsafe(ref target);
        else Unsafe.As<T, double>(ref target) = value.AsDouble().ToScalar();
    }

    /// <summary>As <see cref="Load"/>, in double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Widen<T, TSize>(ref T first, nint index) where TSize : IBlockSize
    {
        var lanes = Load<T, TSize>(ref first, index);
        return typeof(T) == typeof(double) ? lanes.AsDouble() : Vector256.WidenLower(lanes.AsSingle());
    }

    /// <summary>Asks for the cache lines of some items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(T[] items, nint start, nint end)
    {
        ref T first = ref MemoryMarshal.GetArrayDataReference(items);
        for (nint at = start * Unsafe.SizeOf<T>(), last = end * Unsafe.SizeOf<T>() + 63; at < last; at += 64)
            Prefetch(ref first, at);
    }

    /// <summary>sum + a ∘ b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> AddProduct<T>(Vector256<T> sum, Vector256<T> a, Vector256<T> b)
    {
        if (!Fma.IsSupported) return sum + a * b;
        return typeof(T) == typeof(double)
            ? Fma.MultiplyAdd(a.AsDouble(), b.AsDouble(), sum.AsDouble()).As<double, T>()
            : Fma.MultiplyAdd(a.AsSingle(), b.AsSingle(), sum.AsSingle()).As<float, T>();
    }

    /// <summary>Asks for the memory some bytes beyond a place. It is only a hint, so any address does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref T place, nint bytes)
    {
        if (Sse.IsSupported) Sse.Prefetch0((byte*)Unsafe.AsPointer(ref place) + bytes);
    }
}
