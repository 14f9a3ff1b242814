using System.Numerics;

namespace FunctionalCG;

/// <summary>What a picture keeps of one run: its name, and an item for each state.</summary>
/// <param name="Name">The caller's name for it, or else the method's.</param>
/// <param name="Items">What was taken from each state.</param>
/// <param name="Remark">What the reader should know of it, or nothing.</param>
internal sealed record Trace<TItem>(string Name, List<TItem> Items, string Remark = "");

/// <summary>Runs any sequence of states for a picture. An iteration stays on its fast path.</summary>
internal static class Trace
{
    /// <summary>Where a sequence is cut off that may never end.</summary>
    private const int MostUnboundedSteps = 1_000;

    /// <summary>Takes an item from each state, which it must not keep. A state that is not one of ours has no progress.</summary>
    public static Trace<TItem> Of<TState, TItem>(string? name, IEnumerable<TState> states, Func<TState, Progress?, TItem> take)
    {
        ArgumentNullException.ThrowIfNull(states);
        List<TItem> items = [];
        bool isEnough = false, isCut = false, isBounded = states.TryGetNonEnumeratedCount(out _);
        if (states is IIteration<TState> || typeof(IJudgedState<TState>).IsAssignableFrom(typeof(TState)))
        {
            var run = states as IIteration<TState> ?? Iteration.Over<TState, object>(states);
            isBounded |= run.HasCriterion;
            double floor = RoundingLevel<TState>(), first = double.NaN;
            bool IsSolved(Progress p) => p.ResidualNorm <= floor * first || p.NormalResidual <= floor;
            run.Visit(isBounded ? null : Stop.When(p => IsSolved(p) || (isCut |= isEnough)), (state, progress) =>
            {
                name ??= NameOf(state) ?? run.Method;
                if (items.Count == 0) first = progress.ResidualNorm;
                items.Add(take(state, progress));
                isEnough = items.Count >= MostUnboundedSteps || state is ITableRow { IsUnwieldy: true };
            });
        }
        else
        {
            items.AddRange((isBounded ? states : states.Take(MostUnboundedSteps + 1)).Select(state => take(state, null)));
            isCut = !isBounded && items.Count > MostUnboundedSteps;
        }

        name ??= "run";
        return new(name, items, isCut ? "A run without a criterion was cut off: Until says where to stop." : "");
    }

    /// <summary>A linear method with its preconditioner, which is what tells most runs apart; or a minimiser.</summary>
    public static string? NameOf(object? state) => state switch
    {
        LinearState<double> s => NameOf(s),
        LinearState<float> s => NameOf(s),
        LinearState<Rational> s => NameOf(s),
        NonlinearState s => s.Problem.Method,
        _ => null,
    };

    /// <summary>Once a residual has fallen by this factor, the recurrence goes on falling and x no longer follows.</summary>
    private static double RoundingLevel<TState>() =>
        typeof(IState<Rational>).IsAssignableFrom(typeof(TState)) ? 0
        : typeof(IState<float>).IsAssignableFrom(typeof(TState)) ? 1e-6
        : 1e-14;

    private static string NameOf<T>(LinearState<T> state) where T : INumber<T> => state.System.Preconditioner switch
    {
        null or { IsIdentity: true } => $"{state.Method}",
        Preconditioner<T> preconditioner => $"{state.Method} with {preconditioner.Name}",
        _ => $"{state.Method}, preconditioned",
    };
}
