/// The conjugate gradient method for a symmetric positive definite A, in its practical, preconditioned form.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.ConjugateGradient

open FunctionalCG

/// State 0.
let start (system: LinearSystem<'T>) : LinearState<'T> = ConjugateGradient.Start system

/// The next state. The given one is unchanged, and a state with an ending is its own successor.
let step (state: LinearState<'T>) : LinearState<'T> = ConjugateGradient.Step state

/// The lazy sequence of states, from state 0.
let iterate (system: LinearSystem<'T>) : LinearIteration<'T> = ConjugateGradient.Iterate system

/// The lazy sequence of states, from a kept state.
let resume (state: LinearState<'T>) : LinearIteration<'T> = ConjugateGradient.Iterate state

/// Solves Ax = b with the default tolerance, limits and preconditioner.
let solve (a: LinearOperator<'T>) (b: seq<'T>) : LinearResult<'T> = ConjugateGradient.Solve(a, Vec.ofSeq b)

/// Solves a system to the default tolerance. If it has no preconditioner, `Preconditioner.auto` chooses.
let solveSystem (system: LinearSystem<'T>) : LinearResult<'T> = ConjugateGradient.Solve system

/// Solves a system until a criterion holds. If it has no preconditioner, `Preconditioner.auto` chooses.
let solveUntil (stop: Stop) (system: LinearSystem<'T>) : LinearResult<'T> = ConjugateGradient.Solve(system, stop)

/// Sets up once for many right-hand sides. `ConjugateGradient.Prepare` takes every option by name.
let prepare (a: LinearOperator<'T>) : PreparedSolver<'T> = ConjugateGradient.Prepare a

/// Sets up for about this many solves.
let prepareFor (solves: int) (a: LinearOperator<'T>) : PreparedSolver<'T> =
    ConjugateGradient.Prepare(a, expectedSolves = solves)
