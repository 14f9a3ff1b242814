using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Mpi;

/// <summary>The inner product of vectors that are spread over the ranks. Flags to stop are reduced with its sums.</summary>
internal sealed class AllReducedProduct<T>(Communicator communicator) : InnerProduct<T> where T : INumber<T>
{
    private readonly List<Flag> waiting = [];

    public override Sums<T> Total(Sums<T> local)
    {
        Span<double> sums = stackalloc double[2 + waiting.Count];
        (sums[0], sums[1]) = (Scalar<T>.ToDouble(local.First), Scalar<T>.ToDouble(local.Second));
        for (int k = 0; k < waiting.Count; k++) sums[2 + k] = waiting[k].Own ? 1 : 0;
        communicator.Sum(sums);
        for (int k = 0; k < waiting.Count; k++) (waiting[k].Own, waiting[k].Any) = (false, sums[2 + k] > 0);
        waiting.Clear();
        return new(Scalar<T>.FromDouble(sums[0]), Scalar<T>.FromDouble(sums[1]));
    }

    // Without their signs, doubles are ordered as their bits are, with NaN last. MPI's own maximum may drop a NaN.
    public override double Largest(double local) =>
        BitConverter.Int64BitsToDouble(communicator.Max(BitConverter.DoubleToInt64Bits(local) & long.MaxValue));

    public override Agreement BeginAgreement(string run)
    {
        // Each rank may have a time limit of its own.
        communicator.RequireSame("the run", WithoutTimeLimits(run));
        return new PiggybackAgreement(communicator, waiting);
    }

    private static string WithoutTimeLimits(string run) =>
        string.Join("Elapsed", run.Split("Elapsed(").Select((part, k) => k == 0 ? part : part[(part.IndexOf(')') + 1)..]));

    private sealed class Flag
    {
        public bool Own { get; set; }

        public bool Any { get; set; }
    }

    /// <summary>
    /// Reduces the flags of a run's first state at once, and later ones with the next step's sums, a state late.
    /// </summary>
    private sealed class PiggybackAgreement(Communicator communicator, List<Flag> waiting) : Agreement
    {
        private readonly List<Flag> flags = [];

        public override bool Any(int flag, bool isSet)
        {
            if (flag == flags.Count)
            {
                flags.Add(new());
                return communicator.Max(isSet ? 1 : 0) > 0;
            }

            flags[flag].Own |= isSet;
            if (!waiting.Contains(flags[flag])) waiting.Add(flags[flag]);
            return flags[flag].Any;
        }
    }
}
