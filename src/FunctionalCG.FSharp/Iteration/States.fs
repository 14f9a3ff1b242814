/// Active patterns for the states of any method, and for the numbers of states and results.
[<AutoOpen>]
module FunctionalCG.FSharp.States

open FunctionalCG

/// A state's number of steps k, and its iterate xₖ.
let (|AtStep|) (state: IState<'T>) : int * Vec<'T> = state.Iteration, state.X

/// Whether a state has a successor; or else the outcome, and the message that says what to try.
let (|Ongoing|Ended|) (state: IState<'T>) : Choice<unit, Outcome * string> =
    match state.Ending with
    | null -> Ongoing
    | ending -> Ended(ending.Outcome, ending.Message)

/// The number of steps that led to a result, as in `Converged x & AfterSteps k`.
let inline (|AfterSteps|) (result: 'Result when 'Result: (member Iterations: int)) : int = result.Iterations

/// A state, a result or a progress whose ‖r‖ / ‖b‖ is at most the tolerance.
let inline (|ResidualBelow|_|) (tolerance: float) (value: 'Value when 'Value: (member RelativeResidual: float)) : bool =
    value.RelativeResidual <= tolerance

/// A state, a result or a progress whose ‖g‖ is at most the tolerance.
let inline (|GradientBelow|_|) (tolerance: float) (value: 'Value when 'Value: (member GradientNorm: float)) : bool =
    value.GradientNorm <= tolerance
