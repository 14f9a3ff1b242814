namespace FunctionalCG.FSharp

open System
open System.Threading
open FunctionalCG

/// When to end a run: values that compose with `<|>` and `<&>`, and serve any number of runs.
[<RequireQualifiedAccess>]
module Stop =
    /// Converged when ‖b − Ax‖₂ ≤ tolerance · ‖b‖₂, whatever the preconditioner.
    let relativeResidual (tolerance: float) : Stop = Stop.RelativeResidual tolerance

    /// The default of `solve`: `relativeResidual`, and the same with the rows scaled by the diagonal and by its root.
    let scaledResidual (tolerance: float) : Stop = Stop.ScaledResidual tolerance

    /// Converged when ‖b − Ax‖₂ ≤ tolerance.
    let absoluteResidual (tolerance: float) : Stop = Stop.AbsoluteResidual tolerance

    /// For CG: converged when a cautious estimate of ‖x* − x‖_A / ‖x*‖_A is at most the tolerance.
    let energyError (tolerance: float) : Stop = Stop.EnergyError tolerance

    /// For CG: converged when ‖x* − x‖_A / ‖x*‖_A is at most the tolerance, given a lower bound on the eigenvalues of M⁻¹A.
    let energyErrorGiven (smallestEigenvalue: float) (tolerance: float) : Stop =
        Stop.EnergyError(tolerance, smallestEigenvalue)

    /// For least squares: converged when the cosines between r and the columns have a norm of at most the tolerance.
    let normalResidual (tolerance: float) : Stop = Stop.NormalResidual tolerance

    /// Converged when ‖∇f‖₂ ≤ tolerance. What is small depends on the units of x and f.
    let gradientNorm (tolerance: float) : Stop = Stop.GradientNorm tolerance

    /// Converged when a step changes f by at most the tolerance. Slow progress meets this too.
    let valueChange (tolerance: float) : Stop = Stop.ValueChange tolerance

    /// Converged when a step has ‖Δx‖₂ ≤ tolerance. Slow progress meets this too.
    let xChange (tolerance: float) : Stop = Stop.XChange tolerance

    /// Ends the run at the first state after this many evaluations. A resumed run counts from where it resumes.
    let evaluations (limit: int) : Stop = Stop.Evaluations(int64 limit)

    /// Ends the run after this many steps. A resumed run counts from where it resumes.
    let after (steps: int) : Stop = Stop.After steps

    /// Ends the run at the first state after this much time.
    let elapsed (limit: TimeSpan) : Stop = Stop.Elapsed limit

    /// Ends the run at the first state after the token is cancelled. Nothing is raised, and the iterate is kept.
    let cancellation (token: CancellationToken) : Stop = Stop.Cancellation token

    /// Ends the run when this many steps have passed without a new lowest residual (or value, in a minimisation).
    let stagnation (steps: int) : Stop = Stop.Stagnation steps

    /// Ends the run when a predicate holds for a state's scalars. The run stays on the fast path.
    let whenProgress (predicate: Progress -> bool) : Stop = Stop.When(Func<_, _> predicate)

    /// Ends the run when a predicate holds for a whole state. Every state is then made visible, as by `for`.
    let whenState (predicate: 'State -> bool) : Stop = Stop.WhenState(Func<_, _> predicate)

/// The operators that compose criteria. F# gives the two the same precedence, so use brackets where you mix them.
[<AutoOpen>]
module StopOperators =
    /// Holds when either criterion does.
    let (<|>) (left: Stop) (right: Stop) : Stop = left ||| right

    /// Holds when both criteria do, at the same state.
    let (<&>) (left: Stop) (right: Stop) : Stop = left &&& right
