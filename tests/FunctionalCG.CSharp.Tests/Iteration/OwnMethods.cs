using System.Numerics;

namespace FunctionalCG.CSharp.Tests.Iteration;

/// <summary>Chebyshev iteration for eigenvalues of M⁻¹A between two bounds. It carries a scalar.</summary>
internal sealed class Chebyshev(double lowest, double highest) : LinearMethod<double>("Chebyshev iteration")
{
    private readonly double centre = (highest + lowest) / 2, radius = (highest - lowest) / 2;

    protected override LinearState<double> Begin(LinearState<double> s, Workspace<double> work) =>
        work.Carry(s, work.Scale(1 / centre, work.Precondition(s.Residual)), scalars: [radius / centre]);

    protected override LinearState<double> Advance(LinearState<double> s, Workspace<double> work)
    {
        var r = work.AddScaled(s.Residual, -1, work.Multiply(s.Direction));
        double rho = 1 / (2 * centre / radius - s.Scalars[0]);
        var d = work.Combine(rho * s.Scalars[0], s.Direction, 2 * rho / radius, work.Precondition(r));
        return work.Next(s, work.AddScaled(s.X, 1, s.Direction), r, d, scalars: [rho]);
    }
}

/// <summary>Conjugate gradients from the public parts alone.</summary>
internal sealed class OwnConjugateGradient<T>() : LinearMethod<T>("my CG") where T : INumber<T>
{
    protected override LinearState<T> Begin(LinearState<T> s, Workspace<T> work)
    {
        var z = work.Precondition(s.Residual);
        return work.Carry(s, z, scalars: [work.Dot(s.Residual, z)]);
    }

    protected override LinearState<T> Advance(LinearState<T> s, Workspace<T> work)
    {
        var q = work.Multiply(s.Direction);
        T curvature = work.Dot(s.Direction, q);
        if (curvature <= T.Zero) return work.End(s, Outcome.NotPositiveDefinite, "My curvature is not positive.");
        T alpha = s.Scalars[0] / curvature;
        var r = work.AddScaled(s.Residual, -alpha, q);
        var z = work.Precondition(r);
        T rho = work.Dot(r, z), beta = rho / s.Scalars[0];
        var (x, d) = (work.AddScaled(s.X, alpha, s.Direction), work.AddScaled(z, beta, s.Direction));
        return work.Next(s, x, r, d, alpha, beta, scalars: [rho]);
    }
}

/// <summary>Conjugate gradients squared (Sonneveld, 1989), which needs no symmetry and carries two vectors.</summary>
internal sealed class Squared() : LinearMethod<double>("CGS")
{
    protected override LinearState<double> Begin(LinearState<double> s, Workspace<double> work) =>
        work.Carry(s, s.Residual, vectors: [s.Residual, s.Residual]);

    protected override LinearState<double> Advance(LinearState<double> s, Workspace<double> work)
    {
        var (shadow, u) = (s.Vectors[0], s.Vectors[1]);
        var v = work.Multiply(s.Direction);
        double rho = work.Dot(shadow, s.Residual), alpha = rho / work.Dot(shadow, v);
        var q = work.AddScaled(u, -alpha, v);
        var sum = work.AddScaled(u, 1, q);
        var r = work.AddScaled(s.Residual, -alpha, work.Multiply(sum));
        double beta = work.Dot(shadow, r) / rho;
        u = work.AddScaled(r, beta, q);
        var d = work.AddScaled(u, beta, work.AddScaled(q, beta, s.Direction));
        return work.Next(s, work.AddScaled(s.X, alpha, sum), r, d, alpha, beta, vectors: [shadow, u]);
    }
}

/// <summary>A method from a function.</summary>
internal sealed class Stepping(Func<LinearState<double>, Workspace<double>, LinearState<double>> step, string name = "a step")
    : LinearMethod<double>(name)
{
    protected override LinearState<double> Advance(LinearState<double> s, Workspace<double> work) => step(s, work);
}
