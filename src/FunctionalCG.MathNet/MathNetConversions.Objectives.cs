using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace FunctionalCG;

public static partial class MathNetConversions
{
    /// <summary>
    /// The objective with the function's value, and with its gradient and Hessian where it has them. The function itself is
    /// left at its point: a new instance is evaluated, by one thread at a time.
    /// </summary>
    public static Objective ToObjective(this IObjectiveFunction function)
    {
        ArgumentNullException.ThrowIfNull(function);
        var (f, gate) = (function.CreateNew(), new object());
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
                given.CopyTo(gradient);
                return value;
            }
        }

        LinearOperator<double> Hessian(Vec<double> x)
        {
            lock (gate) return At(x.AsSpan()).Hessian.ToOperator();
        }
    }
}
