using System.Reflection;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace FunctionalCG;

public static partial class MathNetConversions
{
    /// <summary>
    /// The objective with the function's value, and with its gradient and Hessian where it has them. The function itself is
    /// left at its point: a new instance is evaluated, by one thread at a time. The halved derivatives of
    /// <c>ObjectiveFunction.NonlinearFunction</c> are doubled.
    /// </summary>
    public static Objective ToObjective(this IObjectiveFunction function)
    {
        ArgumentNullException.ThrowIfNull(function);
        var (f, gate) = (function.CreateNew(), new object());
        double factor = WrapsModel(f) ? 2 : 1;
        var objective = f.IsGradientSupported ? Objective.Of(ValueAndGradient) : Objective.Of(Value);
        return f.IsHessianSupported ? objective.WithHessian(Hessian) : objective;

        // Each point is a new vector, since the function may keep it.
        IObjectiveFunction At(ReadOnlySpan<double> x)
        {
            f.EvaluateAt(Vector<double>.Build.Dense(x.ToArray()));
            return f;
        }

        double Value(ReadOnlySpan<double> x)
        {
            lock (gate) return At(x).Value;
        }

        double ValueAndGradient(ReadOnlySpan<double> x, Span<double> gradient)
        {
            lock (gate)
            {
                double value = At(x).Value;
                if (!double.IsFinite(value)) return value;
                var given = f.Gradient?.Entries() ?? [];
                if (given.Length != x.Length)
                    throw new InvalidOperationException($"The gradient has {given.Length} entries, but x has {x.Length}.");
                for (int i = 0; i < given.Length; i++) gradient[i] = factor * given[i];
                return value;
            }
        }

        LinearOperator<double> Hessian(Vec<double> x)
        {
            lock (gate) return (factor * At(x.AsSpan()).Hessian).ToOperator();
        }
    }

    // A model's value is rᵀr, but its gradient Jᵀr and Hessian JᵀJ are those of rᵀr / 2. Math.NET hands it out inside the
    // same class as any other function, so only the delegate that it holds tells them apart.
    private static bool WrapsModel(IObjectiveFunction function) =>
        function.GetType().Assembly == typeof(IObjectiveModel).Assembly
        && function.GetType().GetFields(BindingFlags.Instance | BindingFlags.NonPublic)
            .Any(field => field.GetValue(function) is Delegate { Target: IObjectiveModel });
}
