using System.Diagnostics;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Optimization;

namespace FunctionalCG.Benchmarks;

/// <summary>The minimisers to compare. Each is handed the same C# function, which is all that sees what it reaches.</summary>
internal sealed class Minimizers : IDisposable
{
    public const int Budget = 10_000;

    private const double GradientTolerance = 1e-9;

    private readonly Process scipy;

    public Minimizers()
    {
        var command = Peers.Python("scipy_minimize.py", "serve");
        var start = new ProcessStartInfo(command.Program, command.Arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        scipy = Process.Start(start)!;
    }

    public (string Name, Action<ValueAndGradientFunction, double[]> Run)[] All =>
    [
        ("FunctionalCG", (f, x0) => Bfgs.Minimize(Objective.Of(f), Vec.Of(x0), stop: Stop.Evaluations(Budget))),
        ("SciPy CG", (f, x0) => SciPy(0, f, x0)),
        ("SciPy L-BFGS-B", (f, x0) => SciPy(1, f, x0)),
        ("Math.NET CG", (f, x0) => MathNet(f, x0, _ => false)),
    ];

    /// <summary>Math.NET's CG, until it ends, fails, has spent the budget or has reached a value that is enough.</summary>
    public static void MathNet(ValueAndGradientFunction f, double[] x0, Func<double, bool> isEnough)
    {
        int evaluations = 0;
        try
        {
            var objective = ObjectiveFunction.Gradient(Evaluate);
            ConjugateGradientMinimizer.Minimum(objective, new DenseVector(x0), GradientTolerance, Budget);
        }
        catch (Exception ending) when (ending is OptimizationException or OperationCanceledException or ArgumentException)
        {
            // It reports every failure by throwing. The function has seen how far it came.
        }

        (double, Vector<double>) Evaluate(Vector<double> x)
        {
            var gradient = new double[x.Count];
            double value = f(x.AsArray(), gradient);
            return ++evaluations < Budget && !isEnough(value)
                ? (value, new DenseVector(gradient))
                : throw new OperationCanceledException();
        }
    }

    public void Dispose()
    {
        scipy.StandardInput.Close();
        scipy.WaitForExit();
        scipy.Dispose();
    }

    private void SciPy(int method, ValueAndGradientFunction f, double[] x0)
    {
        var (sink, source) = (scipy.StandardInput.BaseStream, scipy.StandardOutput.BaseStream);
        var (x, answer) = (new double[x0.Length], new double[x0.Length + 1]);
        sink.Write(MemoryMarshal.AsBytes<int>([method, x0.Length, Budget]));
        sink.Write(MemoryMarshal.AsBytes<double>(x0));
        for (int request; (request = source.ReadByte()) != 0;)
        {
            if (request != 1) throw new BenchmarkException("SciPy's driver ended in the middle of a run.");
            source.ReadExactly(MemoryMarshal.AsBytes(x.AsSpan()));
            answer[0] = f(x, answer.AsSpan(1));
            sink.Write(MemoryMarshal.AsBytes<double>(answer));
        }
    }
}
