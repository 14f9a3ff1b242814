namespace FunctionalCG;

/// <summary>What a run does at a state.</summary>
internal enum Course
{
    GoOn,

    /// <summary>Recompute the residual from x, and decide again.</summary>
    Check,

    /// <summary>Go on from the recomputed residual, with a fresh direction.</summary>
    Restart,
    End,
}

/// <param name="Course">What to do.</param>
/// <param name="Ending">Why, if the run ends.</param>
/// <param name="MayReturnBest">Whether the ending leaves room to return an earlier and better x.</param>
internal readonly record struct Decision(Course Course, Ending? Ending = null, bool MayReturnBest = false);

/// <summary>A merit, and what the criterion says to the scalars that it belongs to.</summary>
/// <param name="Merit">The size of the residual.</param>
/// <param name="Verdict">The criterion's reason to end, or null.</param>
/// <param name="ToleranceUnmet">Whether the criterion has a tolerance that is not met.</param>
internal readonly record struct Reading(double Merit, Ending? Verdict, bool ToleranceUnmet);

/// <summary>What is known about one state.</summary>
/// <param name="Claim">The reading by the recurrence.</param>
/// <param name="Own">The method's own reason to end, or null.</param>
/// <param name="CanRestart">Whether the method can go on from a new residual.</param>
/// <param name="Truth">The reading by the recomputed residual, once that has been checked.</param>
/// <param name="IsAccepted">
/// Whether, with no tolerance unmet, the truth counts as a solution: the criterion has a tolerance, or the default one is met.
/// </param>
internal readonly record struct Evidence(
    Reading Claim, Ending? Own, bool CanRestart, Reading? Truth = null, bool IsAccepted = false);

/// <summary>
/// What a run has learnt about its recurrence, and the decisions that follow. All of it is pure: <c>ConfirmingRunner</c> does
/// the arithmetic. docs/architecture.md has <see cref="Decide"/> as a table.
/// </summary>
/// <param name="BestMerit">The merit of the x that is kept as the best.</param>
/// <param name="CheckBelow">A claim below this is checked unasked, or an unreachable tolerance would never be found out.</param>
/// <param name="HasChecked">Whether a claim has been checked. From then on, only the truth chooses the best x.</param>
/// <param name="HasRestarted">Whether the run has restarted.</param>
/// <param name="FruitlessRestarts">The restarts in a row that have gained too little.</param>
internal readonly record struct Confirmation(
    double BestMerit, double CheckBelow, bool HasChecked = false, bool HasRestarted = false, int FruitlessRestarts = 0)
{
    /// <summary>Up to this ratio of truth to claim, the direction is worth more than a restart.</summary>
    private const double Drift = 2;

    /// <summary>Keeping an x costs a copy, so between restarts one is kept only for each digit gained.</summary>
    private const double GainWorthACopy = 10;

    /// <summary>A check costs a product, so the next unasked one comes two digits later.</summary>
    private const double GainBetweenChecks = 100;

    /// <summary>A restart must bring the truth below this share of the best, since rounding moves it that much.</summary>
    private const double Fruitful = 0.9;

    private const int FruitlessRestartsAllowed = 4;

    public static Ending OutOfReach { get; } = new(
        Outcome.Stagnated,
        "Rounding keeps the true residual above the tolerance: loosen it, rescale, or use a more precise scalar.");

    public static Ending NothingLeftToDo { get; } = new(
        Outcome.Converged, "The method has no further step, and the residual is within the tolerance.");

    public static Ending NonFiniteResidual { get; } = new(
        Outcome.NonFinite,
        "The recomputed residual is NaN or infinite: check the operator, or rescale if the solution is out of range.");

    /// <summary>At the first state, whose x is the best so far. No true residual falls below ε times the first.</summary>
    public static Confirmation At(double merit, double epsilon) => new(merit, CheckBelow: merit * epsilon);

    /// <summary>The first row that fits decides.</summary>
    public Decision Decide(Evidence e) => e switch
    {
        { Truth: null } => new(IsDue(e) ? Course.Check : Course.GoOn),
        { Truth.Verdict: { Outcome: Outcome.Converged } met } => new(Course.End, met),
        { Own: { IsSpent: false } breakdown } => new(Course.End, breakdown, MayReturnBest: true),
        { Truth.Merit: var merit } when !double.IsFinite(merit) => new(Course.End, NonFiniteResidual, MayReturnBest: true),
        { Own: { } spent, Truth.ToleranceUnmet: false } =>
            new(Course.End, e.IsAccepted && spent.Outcome != Outcome.Converged ? NothingLeftToDo : spent),
        { Truth.Verdict: { } limit } => new(Course.End, limit, MayReturnBest: true),
        { Claim.Verdict: { Outcome: not Outcome.Converged } limit } => new(Course.End, limit, MayReturnBest: true),
        { Own: null, Truth.Merit: var merit } when !(merit > Drift * e.Claim.Merit) => new(Course.GoOn),
        { CanRestart: false } => new(Course.End, e.Own is { Outcome: Outcome.Stagnated } ? e.Own : OutOfReach),
        { Truth.Merit: var merit } when FruitlessAfter(merit) > FruitlessRestartsAllowed =>
            new(Course.End, OutOfReach, MayReturnBest: true),
        _ => new(Course.Restart),
    };

    /// <summary>What is known on going on from a state, and whether its x is now the best.</summary>
    public (Confirmation Known, bool IsBest) AfterGoingOn(Evidence e)
    {
        var known = e.Truth is null
            ? this
            : this with { HasChecked = true, CheckBelow = Math.Min(CheckBelow, e.Claim.Merit / GainBetweenChecks) };
        double merit = (e.Truth ?? e.Claim).Merit;
        bool isBest = (e.Truth is not null || !HasChecked) && merit < BestMerit / GainWorthACopy;
        return (isBest ? known with { BestMerit = merit } : known, isBest);
    }

    /// <summary>What is known on restarting from an x of this true merit, and whether that x is now the best.</summary>
    public (Confirmation Known, bool IsBest) AfterRestarting(double merit)
    {
        bool isBest = !(BestMerit <= merit);
        return (new(isBest ? merit : BestMerit, merit / GainBetweenChecks, true, true, FruitlessAfter(merit)), isBest);
    }

    private bool IsDue(Evidence e) =>
        e.Own is not null || e.Claim.Verdict is not null || (e.Claim.ToleranceUnmet && e.Claim.Merit < CheckBelow);

    private int FruitlessAfter(double merit) => HasRestarted && !(merit < Fruitful * BestMerit) ? FruitlessRestarts + 1 : 0;
}
