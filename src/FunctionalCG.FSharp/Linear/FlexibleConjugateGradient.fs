/// Flexible conjugate gradients, for a symmetric positive definite A and a preconditioner that varies.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.FlexibleConjugateGradient

open FunctionalCG

/// State 0.
let start (system: LinearSystem<'T>) : LinearState<'T> = FlexibleConjugateGradient.Start system

/// The next state. The given one is unchanged, and a state with an ending is its own successor.
let step (state: LinearState<'T>) : LinearState<'T> = FlexibleConjugateGradient.Step state

/// The lazy sequence of states, from state 0.
let iterate (system: LinearSystem<'T>) : LinearIteration<'T> =
    FlexibleConjugateGradient.Iterate system

/// The lazy sequence of states, from a kept state.
let resume (state: LinearState<'T>) : LinearIteration<'T> = FlexibleConjugateGradient.Iterate state

/// Solves Ax = b with the default tolerance, limits and preconditioner.
let solve (a: LinearOperator<'T>) (b: seq<'T>) : LinearResult<'T> =
    FlexibleConjugateGradient.Solve<'T>(a, Vec.ofSeq b)

/// Solves a system to the default tolerance. If it has no preconditioner, it gets the default one.
let solveSystem (system: LinearSystem<'T>) : LinearResult<'T> = FlexibleConjugateGradient.Solve system

/// Solves a system until a criterion holds. If it has no preconditioner, it gets the default one.
let solveUntil (stop: Stop) (system: LinearSystem<'T>) : LinearResult<'T> =
    FlexibleConjugateGradient.Solve(system, stop)
