using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FunctionalCG.Kernels;

/// <summary>A SIMD register of some width, so that each dense kernel is written once for every processor and scalar.</summary>
internal interface ILanes<T, TVector>
{
    static abstract int Count { get; }

    static abstract TVector Load(ref T first, nint index);

    static abstract void Store(ref T first, nint index, TVector value);

    static abstract TVector Broadcast(T value);

    static abstract TVector Add(TVector a, TVector b);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector c);

    static abstract T Sum(TVector value);
}

/// <summary>Eight doubles, for AVX-512.</summary>
internal readonly struct WideLanes : ILanes<double, Vector512<double>>
{
    public static int Count => Vector512<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Load(ref double first, nint index) => Vector512.LoadUnsafe(ref first, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(ref double first, nint index, Vector512<double> value) => value.StoreUnsafe(ref first, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Avx512F.IsSupported ? Avx512F.FusedMultiplyAdd(a, b, c) : a * b + c;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector512<double> value) => Vector512.Sum(value);
}

/// <summary>As many doubles as the runtime's own vector holds.</summary>
internal readonly struct NativeLanes : ILanes<double, Vector<double>>
{
    public static int Count => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ref double first, nint index) => Vector.LoadUnsafe(ref first, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(ref double first, nint index, Vector<double> value) => value.StoreUnsafe(ref first, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Broadcast(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Add(Vector<double> a, Vector<double> b) => a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) =>
#if NET9_0_OR_GREATER
        Vector.MultiplyAddEstimate(a, b, c);
#else
        Fma.IsSupported && Vector<double>.Count == 4
            ? Fma.MultiplyAdd(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
            : a * b + c;
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector<double> value) => Vector.Sum(value);
}

/// <summary>One number at a time, for <see cref="Rational"/> and for processors without SIMD.</summary>
internal readonly struct OneLane<T> : ILanes<T, T> where T : INumber<T>
{
    public static int Count => 1;

    public static T Load(ref T first, nint index) => Unsafe.Add(ref first, index);

    public static void Store(ref T first, nint index, T value) => Unsafe.Add(ref first, index) = value;

    public static T Broadcast(T value) => value;

    public static T Add(T a, T b) => a + b;

    public static T MultiplyAdd(T a, T b, T c) => a * b + c;

    public static T Sum(T value) => value;
}
