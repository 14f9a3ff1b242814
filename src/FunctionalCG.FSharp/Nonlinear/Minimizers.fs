namespace FunctionalCG.FSharp

open FunctionalCG

/// The lazy sequence of states of a minimisation.
type NonlinearIteration = Iteration<NonlinearState, NonlinearResult>

/// The states of the minimisers.
[<RequireQualifiedAccess>]
module NonlinearState =
    /// Why the state has no successor, if it has none.
    let ending (state: NonlinearState) : Ending option = Option.ofObj state.Ending

/// How fast a run converges.
[<RequireQualifiedAccess>]
module ConvergenceOrder =
    /// The order and the rate, from successive errors such as distances to the solution or gradient norms.
    let estimate (errors: seq<float>) : ConvergenceOrder = ConvergenceOrder.Estimate errors

/// The default minimiser: BFGS for few variables, and limited-memory BFGS for many.
[<RequireQualifiedAccess>]
module Bfgs =
    /// Finds a local minimum to working precision, whatever the units.
    let minimize (objective: Objective) (x0: seq<float>) : NonlinearResult = Bfgs.Minimize(objective, Vec.ofSeq x0)

    /// The same, with options.
    let minimizeWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearResult =
        Bfgs.Minimize(objective, Vec.ofSeq x0, options)

    /// State 0.
    let start (objective: Objective) (x0: seq<float>) : NonlinearState = Bfgs.Start(objective, Vec.ofSeq x0)

    /// State 0, with options.
    let startWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearState =
        Bfgs.Start(objective, Vec.ofSeq x0, options)

    /// The next state. The given one is unchanged, and a state with an ending is its own successor.
    let step (state: NonlinearState) : NonlinearState = Bfgs.Step state

    /// The lazy sequence of states, from state 0. It ends by itself where no step can help.
    let iterate (objective: Objective) (x0: seq<float>) : NonlinearIteration = Bfgs.Iterate(objective, Vec.ofSeq x0)

    /// The same, with options.
    let iterateWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearIteration =
        Bfgs.Iterate(objective, Vec.ofSeq x0, options)

    /// The lazy sequence of states, from a kept state.
    let resume (state: NonlinearState) : NonlinearIteration = Bfgs.Iterate state

/// Nonlinear conjugate gradients. It runs a classical β rule only when the options give one, and otherwise Bfgs.
[<RequireQualifiedAccess>]
module NonlinearCG =
    /// Finds a local minimum to working precision, whatever the units.
    let minimize (objective: Objective) (x0: seq<float>) : NonlinearResult =
        NonlinearCG.Minimize(objective, Vec.ofSeq x0)

    /// The same, with options.
    let minimizeWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearResult =
        NonlinearCG.Minimize(objective, Vec.ofSeq x0, options)

    /// State 0.
    let start (objective: Objective) (x0: seq<float>) : NonlinearState =
        NonlinearCG.Start(objective, Vec.ofSeq x0)

    /// State 0, with options.
    let startWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearState =
        NonlinearCG.Start(objective, Vec.ofSeq x0, options)

    /// The next state. The given one is unchanged, and a state with an ending is its own successor.
    let step (state: NonlinearState) : NonlinearState = NonlinearCG.Step state

    /// The lazy sequence of states, from state 0. It ends by itself where no step can help.
    let iterate (objective: Objective) (x0: seq<float>) : NonlinearIteration =
        NonlinearCG.Iterate(objective, Vec.ofSeq x0)

    /// The same, with options.
    let iterateWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearIteration =
        NonlinearCG.Iterate(objective, Vec.ofSeq x0, options)

    /// The lazy sequence of states, from a kept state.
    let resume (state: NonlinearState) : NonlinearIteration = NonlinearCG.Iterate state

/// Newton's method, with a line search or with full steps.
[<RequireQualifiedAccess>]
module Newton =
    /// Finds a local minimum to working precision, whatever the units.
    let minimize (objective: Objective) (x0: seq<float>) : NonlinearResult =
        Newton.Minimize(objective, Vec.ofSeq x0)

    /// The same, with options.
    let minimizeWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearResult =
        Newton.Minimize(objective, Vec.ofSeq x0, options)

    /// State 0.
    let start (objective: Objective) (x0: seq<float>) : NonlinearState = Newton.Start(objective, Vec.ofSeq x0)

    /// State 0, with options.
    let startWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearState =
        Newton.Start(objective, Vec.ofSeq x0, options)

    /// The next state. The given one is unchanged, and a state with an ending is its own successor.
    let step (state: NonlinearState) : NonlinearState = Newton.Step state

    /// The lazy sequence of states, from state 0. It ends by itself where no step can help.
    let iterate (objective: Objective) (x0: seq<float>) : NonlinearIteration = Newton.Iterate(objective, Vec.ofSeq x0)

    /// The same, with options.
    let iterateWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearIteration =
        Newton.Iterate(objective, Vec.ofSeq x0, options)

    /// The lazy sequence of states, from a kept state.
    let resume (state: NonlinearState) : NonlinearIteration = Newton.Iterate state

/// Newton's method, in which linear CG solves for the direction from Hessian-vector products.
[<RequireQualifiedAccess>]
module NewtonCG =
    /// Finds a local minimum to working precision, whatever the units.
    let minimize (objective: Objective) (x0: seq<float>) : NonlinearResult =
        NewtonCG.Minimize(objective, Vec.ofSeq x0)

    /// The same, with options.
    let minimizeWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearResult =
        NewtonCG.Minimize(objective, Vec.ofSeq x0, options)

    /// State 0.
    let start (objective: Objective) (x0: seq<float>) : NonlinearState = NewtonCG.Start(objective, Vec.ofSeq x0)

    /// State 0, with options.
    let startWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearState =
        NewtonCG.Start(objective, Vec.ofSeq x0, options)

    /// The next state. The given one is unchanged, and a state with an ending is its own successor.
    let step (state: NonlinearState) : NonlinearState = NewtonCG.Step state

    /// The lazy sequence of states, from state 0. It ends by itself where no step can help.
    let iterate (objective: Objective) (x0: seq<float>) : NonlinearIteration =
        NewtonCG.Iterate(objective, Vec.ofSeq x0)

    /// The same, with options.
    let iterateWith (options: NonlinearOptions) (objective: Objective) (x0: seq<float>) : NonlinearIteration =
        NewtonCG.Iterate(objective, Vec.ofSeq x0, options)

    /// The lazy sequence of states, from a kept state.
    let resume (state: NonlinearState) : NonlinearIteration = NewtonCG.Iterate state
