namespace FunctionalCG;

/// <summary>
/// Tells a plateau from a minimum, where nothing is left to gain but f does not pin x down. A variable that f never reads,
/// or a flat valley among several, is part of a true minimum. One that has ceased to matter, or has run off, is not.
/// </summary>
internal static class Plateau
{
    private const double Stride = 1e4;
    private const int Strides = 7;

    /// <summary>The ending that names such a variable, or null if there is none.</summary>
    public static Ending? Find(NonlinearState s, HessianEstimate hessian, Evaluator f)
    {
        // A sum of squares can go no lower, whatever has ceased to matter.
        double unseen = HessianEstimate.Margin * hessian.Noise;
        if (Math.Abs(s.Value) <= unseen) return FindAsymptote();

        // Terms that grow and cancel raise the rounding of f, which halts a long run while the gradient still shows a gain.
        bool isCancelling = hessian.IsFull && f.Objective.HasGradient && s.Iteration > 200
            && hessian.Decrease > 1e-4 * hessian.Noise;
        for (int i = 0; isCancelling && i < s.X.Length; i++)
        {
            if (Growth(i) > 1e3) return TerminationReason.RanOff(i);
        }

        foreach (int i in hessian.Undetermined)
        {
            if (Growth(i) > 1e8) return TerminationReason.RanOff(i);
            double size = HessianEstimate.SizeOf(s.X[i], s.Extent[i]);
            var (above, below) = (IsFlat(i, size), IsFlat(i, -size));
            if (above != below || (above && s.X[i] != s.Problem.X0[i])) return TerminationReason.Plateau(i);
        }

        return FindAsymptote();

        Ending? FindAsymptote() => hessian.Undetermined.Length > 0 ? Asymptote.Find(s, hessian.Noise, f) : null;

        double Growth(int i) => s.Problem.X0[i] == 0 ? 0 : Math.Abs(s.X[i] / s.Problem.X0[i]);

        bool IsFlat(int i, double shift)
        {
            var (x, unused, isFlat) = (s.X.ToArray(), new double[s.X.Length], true);
            for (int k = 0; isFlat && k < Strides; k++, shift *= Stride)
            {
                x[i] = s.X[i] + shift;
                isFlat = Math.Abs(f.Value(x, unused) - s.Value) <= unseen;
            }

            return isFlat;
        }
    }
}
