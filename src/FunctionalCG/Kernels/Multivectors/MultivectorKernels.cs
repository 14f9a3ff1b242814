using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FunctionalCG.Kernels;

/// <summary>The loops over the rows [start, end) of multivectors, on one thread.</summary>
internal abstract class MultivectorKernels<T> where T : INumber<T>
{
    public static MultivectorKernels<T> Best { get; } =
        Simd.Knows<T>() ? new MultivectorKernels<T, Vector<T>, VectorLanes<T>>() : new MultivectorKernels<T, T, OneLane<T>>();

    public abstract int Lanes { get; }

    /// <summary>result = first + u·m, where a missing first is zero. The result may be first, but not u.</summary>
    public abstract void Update(T[]? first, Multivector<T> u, T[] m, Multivector<T> result, int start, int end);

    /// <summary>Adds uᵀv to the upper triangle of a matrix, and to some places below it.</summary>
    public abstract void AddGram(Multivector<T> u, Multivector<T> v, Span<T> gram, int start, int end);

    /// <summary>y = Ax, or y ← y + Ax, for a width of whole registers.</summary>
    public abstract void Multiply<TRows>(TRows a, T[] x, T[] y, int width, bool add, int start, int end)
        where TRows : struct, ISparseRows<T>;

    /// <summary>y = diag(weights)·x.</summary>
    public abstract void Scale(T[] weights, T[] x, T[] y, int width, int start, int end);
}

/// <summary>The runtime's own vector of double or float.</summary>
internal readonly struct VectorLanes<T> : ILanes<T, Vector<T>>
{
    public static int Count => Vector<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Load(ref T first, nint index) => Simd.Load(ref first, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(ref T first, nint index, Vector<T> value) => Simd.Store(ref first, index, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Broadcast(T value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Add(Vector<T> a, Vector<T> b) => a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> MultiplyAdd(Vector<T> a, Vector<T> b, Vector<T> c) =>
        Vector<byte>.Count == Vector256<byte>.Count
            ? BlockLanes.AddProduct(c.AsVector256(), a.AsVector256(), b.AsVector256()).AsVector()
            : a * b + c;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sum(Vector<T> value) => Vector.Sum(value);
}
