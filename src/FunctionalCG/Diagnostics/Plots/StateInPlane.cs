using System.Numerics;

namespace FunctionalCG;

/// <summary>A state of any method and scalar, as a point of the plane.</summary>
internal static class StateInPlane
{
    public static (double, double) PointOf(object? state) =>
        PointOf<double>(state) ?? PointOf<float>(state) ?? PointOf<Rational>(state)
        ?? throw new ArgumentException($"A path needs our states or vectors, not a {state?.GetType().Name}.", nameof(state));

    /// <summary>What the state's method minimises, if that is known.</summary>
    public static Func<double, double, double>? FunctionOf(object? state) => state is NonlinearState nonlinear
        ? (x, y) => nonlinear.Problem.Objective.ValueAt([x, y])
        : FunctionOf<double>(state) ?? FunctionOf<float>(state) ?? FunctionOf<Rational>(state);

    private static (double, double)? PointOf<T>(object? state) where T : INumber<T> => VectorOf<T>(state) switch
    {
        null => null,
        [var x, var y] => (Scalar<T>.ToDouble(x), Scalar<T>.ToDouble(y)),
        var other => throw new ArgumentException($"A path needs two variables, but there are {other.Length}.", nameof(state)),
    };

    private static Vec<T>? VectorOf<T>(object? state) where T : INumber<T> => state as Vec<T> ?? (state as IState<T>)?.X;

    private static Func<double, double, double>? FunctionOf<T>(object? state) where T : INumber<T> => state switch
    {
        LinearState<T> { System: { IsGeneral: false } s } => Quadratic(s.A, s.B),
        LinearState<T> { System: var s } => SquaredResidual(s.A, s.B, T.Zero),
        LeastSquaresState<T> { Problem: var p } => SquaredResidual(p.A, p.B, p.Damping),
        _ => null,
    };

    private static Func<double, double, double> SquaredResidual<T>(LinearOperator<T> a, Vec<T> b, T damping)
        where T : INumber<T>
    {
        var columns = DenseMat.OfRows(a * Vec.Of(T.One, T.Zero), a * Vec.Of(T.Zero, T.One));
        return Quadratic(columns * columns.Transpose() + damping * damping * DenseMat.Identity<T>(2), columns * b);
    }

    private static Func<double, double, double> Quadratic<T>(LinearOperator<T> a, Vec<T> b) where T : INumber<T>
    {
        var (first, second) = (a * Vec.Of(T.One, T.Zero), a * Vec.Of(T.Zero, T.One));
        var c = Vec.Of(first[0], first[1], second[1], b[0], b[1]).Map(Scalar<T>.ToDouble);
        return (x, y) => x * (c[0] * x / 2 + c[1] * y - c[3]) + y * (c[2] * y / 2 - c[4]);
    }
}
