using System.Text;

namespace FunctionalCG.Cli;

/// <summary>The file of <c>--plot</c>: the residuals and, after conjugate gradients, the spectrum.</summary>
internal static class PlotPage
{
    public static void Write(string? path, string matrixPath, LinearResult<double> result, SolveReport report) =>
        OutputFile.Write(path, stream =>
        {
            Picture[] spectrum = result.State.Method.KeepsCoefficients ? [Picture.Spectrum(result)] : [];
            var picture = Picture.Stack([Picture.Convergence(result), .. spectrum]).WithTitle(
                Path.GetFileName(matrixPath),
                $"{report.Rows:N0} rows, {report.NonZeros:N0} nonzeros. "
                + $"Preconditioner: {report.PreconditionerText}. {report.Message}");
            bool isSvg = path!.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);
            stream.Write(Encoding.UTF8.GetBytes(isSvg ? picture.ToSvg() : picture.ToHtml()));
        });
}
