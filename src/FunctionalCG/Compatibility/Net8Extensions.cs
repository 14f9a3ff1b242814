#if !NET9_0_OR_GREATER
using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG;

/// <summary>Members that .NET 8 lacks, under their later names, so that the engine is written once.</summary>
internal static class Net8Extensions
{
    // As on x64, the native forms give the second operand if either is NaN.
    extension(double)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static double MaxNative(double x, double y) => x > y ? x : y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static double MinNative(double x, double y) => x < y ? x : y;
    }

    extension(float)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static float MaxNative(float x, float y) => x > y ? x : y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static float MinNative(float x, float y) => x < y ? x : y;
    }

    extension(Vector)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<T> IsNaN<T>(Vector<T> vector) => ~Vector.Equals(vector, vector);
    }

    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> items) => items.Select((item, i) => (i, item));
}
#endif
