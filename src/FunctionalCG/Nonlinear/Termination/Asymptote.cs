namespace FunctionalCG;

/// <summary>
/// Recognises a run that has followed f outwards to a level which it only approaches, as logistic regression does on separable
/// data. Rounding ends such a run with values and gradients that look like a minimum, or like a wrong gradient.
/// </summary>
internal static class Asymptote
{
    // Multiples of the way from x₀ to x. An exponential tail is level long before the last.
    private const int Furthest = 16;
    private const int Bisections = 16;

    // Over the last hundredth of the way to its level, a tail loses under half of its height and a hinge nearly all of it.
    private const double LastStretch = 0.01, MostLoss = 4;

    /// <summary>The ending that says so, or null if f rises beyond x, or reaches its level at a corner as a hinge does.</summary>
    public static Ending? Find(NonlinearState s, double noise, Evaluator f)
    {
        var x0 = s.Problem.X0;
        if (!(s.X.Norm() > x0.Norm())) return null;

        var (trial, unused) = (f.Storage.Take(x0.Length), f.Storage.Take(x0.Length));

        // The way out may be that from x₀, or that from zero, along which every margin of a classifier grows.
        bool isAsymptote = LevelsOff(t => ValueAt(t, x0), s.Value, noise)
            || (x0.Norm() > 0 && LevelsOff(t => ValueAt(t, null), s.Value, noise));
        f.Storage.Release(trial);
        f.Storage.Release(unused);
        return isAsymptote ? TerminationReason.Asymptote : null;

        double ValueAt(double t, Vec<double>? origin)
        {
            for (int i = 0; i < trial.Length; i++) trial.Items[i] = t * s.X[i] + (1 - t) * (origin?[i] ?? 0);
            return f.Value(trial.Items, unused.Items);
        }
    }

    /// <summary>Whether φ, whose <paramref name="value"/> at 1 is known, fades into a level and stays there.</summary>
    private static bool LevelsOff(Func<double, double> phi, double value, double noise)
    {
        var (before, level) = (value, value);
        for (int t = 2; t <= Furthest; t *= 2)
        {
            (before, level) = (level, phi(t));
            if (!(level <= before + HessianEstimate.Margin * noise)) return false;
        }

        double fall = phi(0) - level;
        double unseen = HessianEstimate.Margin * Scalar<double>.Epsilon * Math.Max(fall, Math.Abs(level));
        if (!(fall > unseen && double.IsFinite(fall) && before - level <= unseen)) return false;

        // Where φ comes within rounding of its level: first to a power of two, then by bisection.
        double inside = Furthest / 2.0;
        while (inside > Scalar<double>.Epsilon && phi(inside) - level <= unseen) inside /= 2;
        double step = inside;
        for (int k = 0; k < Bisections; k++)
        {
            if (phi(inside + (step /= 2)) - level > unseen) inside += step;
        }

        return phi((1 - LastStretch) * inside) - level < MostLoss * unseen;
    }
}
