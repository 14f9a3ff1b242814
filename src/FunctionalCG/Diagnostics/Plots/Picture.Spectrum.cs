using System.Numerics;

namespace FunctionalCG;

public sealed partial class Picture
{
    private const int MostEigenvalues = 200;
    private const string SeenFromInside = "Ritz values see the spectrum from inside: more steps could only widen it.";

    /// <summary>The Ritz values of M⁻¹A that a run of conjugate gradients found, at no further product.</summary>
    /// <exception cref="ArgumentException">The method is not conjugate gradients.</exception>
    public static Picture Spectrum<T>(LinearResult<T> result) where T : INumber<T>
    {
        var diagnosis = Diagnosis.Of(result);
        string matrix = result.State.System.Preconditioner is null or { IsIdentity: true } ? "A" : "M⁻¹A";
        return Spectrum($"Ritz value of {matrix}", diagnosis.RitzValues(MostEigenvalues),
        [
            $"{diagnosis}.",
            IsDefinite(result) ? "" : "That is only what the run saw before it broke down, so no bound holds.",
            diagnosis.Steps > MostEigenvalues ? $"{MostEigenvalues} are shown, evenly spread by rank." : "",
            diagnosis.Steps > 0 ? SeenFromInside : "",
        ]);
    }

    /// <summary>
    /// The eigenvalues of a symmetric matrix or operator, definite or not: all of them up to 200 rows, and beyond that the Ritz
    /// values of 200 Lanczos steps.
    /// </summary>
    /// <exception cref="ArgumentException">The matrix is not symmetric, or a product is not finite.</exception>
    public static Picture Spectrum<T>(LinearOperator<T> a) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        var values = SymmetricSpectrum.Of(a, MostEigenvalues);
        string range = values.Length == 0 ? "" : Invariant($", from {values[0]:G4} to {values[^1]:G4}");
        return values.Length == a.Rows
            ? Spectrum("eigenvalue", values, [$"All {values.Length} eigenvalues{range}."])
            : Spectrum("Ritz value", values, [$"The Ritz values of {values.Length} Lanczos steps{range}.", SeenFromInside]);
    }

    private static Picture Spectrum(string name, Vec<double> values, string[] notes)
    {
        var figure = new Figure();
        if (values is [var least, ..] and [.., var most])
        {
            // A range of under two decades needs no logarithms, and one of over fourteen has an eigenvalue that is really zero.
            bool isWide = least > 0 && most / least is > 1e2 and < 1e14;
            var across = isWide ? Axis.Decades(name, least, most) : Axis.Around(name, least, most);
            var chart = new Chart(figure, across, Axis.None, Chart.FullWidth, 70, hasGrid: true);
            foreach (double value in values)
                chart.Mark(value, 0.5, "m0,-22 v44", Figure.PenOf(0).Colour, Invariant($"{value:G6}"));
        }

        return new("the spectrum", figure.Note(Sentences(notes)));
    }
}
