using System.Numerics;
using System.Text;

namespace FunctionalCG.CSharp.Tests.Linear;

public sealed class HermitianTests
{
    private static readonly Complex I = Complex.ImaginaryOne;
    private static readonly Complex[,] Entries = { { 4, 1 + I, 0 }, { 1 - I, 5, -2 * I }, { 0, 2 * I, 3 } };
    private static readonly Complex[] X = [1 + I, -2, 3 * I], B = [2 + 2 * I, -2, 5 * I];

    [Fact]
    public void It_ends_in_as_many_steps_as_there_are_complex_unknowns()
    {
        var a = ComplexMat.Of(Entries);
        Assert.Equal(B, a * X);
        AssertClose(X, EquivalentReal.ToComplex(HermitianConjugateGradient.Iterate(a, B).ElementAt(3).X));
        var result = HermitianConjugateGradient.Solve(a, B);
        Assert.Equal((true, 3), (result.Converged, result.Iterations));
        AssertClose(X, result.X);
        AssertClose(
            X, HermitianConjugateGradient.Solve(a, B, preconditioner: Preconditioner.Cholesky(a.Real), initialGuess: B).X);
    }

    [Fact]
    public void A_large_magnetic_Laplacian_is_solved_by_default()
    {
        var a = ComplexMat.FromTriplets(2500, 2500, ModelProblem.Poisson(50, 50).Triplets().Select(e =>
            (e.Row, e.Column, e.Value
                * Complex.Exp(Math.Abs(e.Row - e.Column) == 1 ? I * 0.02 * (e.Row / 50) * (e.Row - e.Column) : 0))));
        Complex[] x = [.. Enumerable.Range(0, 2500).Select(k => Complex.Exp(I * k * k))];
        AssertClose(x, HermitianConjugateGradient.Solve(a, a * x, 1e-12).X);
    }

    [Fact]
    public void Other_complex_matrices_are_refused_by_name_and_the_advice_works()
    {
        var symmetric = ComplexMat.Of(new[,] { { 4, 1 + I }, { 1 + I, 3 } });
        string refusal = Assert.Throws<ArgumentException>(() => HermitianConjugateGradient.Solve(symmetric, [1, I])).Message;
        Assert.Contains(
            "entry (1,2) is 1+1i and entry (2,1) is 1+1i. It is complex symmetric", refusal, StringComparison.Ordinal);
        Assert.Contains("BiCGStab.Solve", refusal, StringComparison.Ordinal);
        AssertClose([1, I], BiCGStab.Solve(symmetric, symmetric * [1, I], 1e-12).X);

        var indefinite = ComplexMat.Of(new[,] { { 1, 3 * I }, { -3 * I, 1 } });
        Assert.Contains("Minres.Solve", HermitianConjugateGradient.Solve(indefinite, [1, 0]).Message, StringComparison.Ordinal);
        AssertClose([1, I], Minres.Solve(indefinite, indefinite * [1, I]).X);
        Assert.Contains(
            "has 2 entries, but the matrix calls for 3",
            Assert.Throws<ArgumentException>(() => HermitianConjugateGradient.Solve(ComplexMat.Of(Entries), [1, I])).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("coordinate complex hermitian / 3 3 5 / 1 1 4 0 / 2 1 1 -1 / 2 2 5 0 / 3 2 0 2 / 3 3 3 0")]
    [InlineData("coordinate complex hermitian / 3 3 6 / 1 1 4 0 / 1 2 1 1 / 2 2 5 0 / 2 3 0 -2 / 3 3 1 0 / 3 3 2 0")]
    [InlineData("coordinate complex hermitian / 3 3 7 / 1 1 4 0 / 1 2 1 1 / 2 1 1 -1 / 2 2 5 0 / 2 3 0 -2 / 3 2 0 2 / 3 3 3 0")]
    [InlineData("array complex hermitian / 3 3 / 4 0 / 1 -1 / 0 0 / 5 0 / 0 2 / 3 0")]
    public void Files_are_mirrored_with_the_conjugate_and_read_back(string text)
    {
        var a = Read(text);
        Assert.Equal(ComplexMat.Of(Entries).Triplets(), a.Triplets());
        var (matrix, vector) = (new MemoryStream(), new MemoryStream());
        MatrixMarket.WriteComplex(matrix, a);
        MatrixMarket.WriteComplex(vector, X);
        Assert.Equal(a.Triplets(), MatrixMarket.ReadComplex(new MemoryStream(matrix.ToArray())).Triplets());
        Assert.Equal(X, MatrixMarket.ReadComplexVector(new MemoryStream(vector.ToArray())));
    }

    [Theory]
    [InlineData("coordinate complex symmetric / 2 2 1 / 2 1 1 2", 1, 2)]
    [InlineData("coordinate complex skew-symmetric / 2 2 1 / 2 1 1 2", -1, -2)]
    [InlineData("coordinate real symmetric / 2 2 1 / 2 1 7", 7, 0)]
    public void Each_symmetry_has_its_mirror_image(string text, double real, double imaginary) =>
        Assert.Equal(new(real, imaginary), Read(text)[0, 1]);

    [Theory]
    [InlineData("coordinate complex general / 2 2 1 / 1 1 4", "line 3")]
    [InlineData("coordinate complex general / 2 2 1 / 1 1 4 0 0", "after the imaginary part")]
    [InlineData("coordinate complex general / 2 2 2 / 1 1 4 0", "ends after 1")]
    [InlineData("coordinate complex hermitian / 2 2 2 / 1 2 1 1 / 2 1 1 1", "against the banner's symmetry")]
    public void A_broken_file_is_refused(string text, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<MatrixMarketException>(() => Read(text)).Message, StringComparison.OrdinalIgnoreCase);

    private static ComplexMat Read(string text) =>
        MatrixMarket.ReadComplex(
            new MemoryStream(Encoding.UTF8.GetBytes($"%%MatrixMarket matrix {text.Replace(" / ", "\n")}\n")));

    private static void AssertClose(IReadOnlyList<Complex> expected, IReadOnlyList<Complex> actual) =>
        Assert.InRange((EquivalentReal.Of(expected) - EquivalentReal.Of(actual)).Norm(), 0, 1e-8);
}
