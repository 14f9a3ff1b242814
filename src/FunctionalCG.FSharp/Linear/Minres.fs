/// MINRES, for a symmetric A that may be indefinite. The preconditioner must be positive definite.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.Minres

open FunctionalCG

/// State 0.
let start (system: LinearSystem<'T>) : LinearState<'T> = Minres.Start system

/// The next state. The given one is unchanged, and a state with an ending is its own successor.
let step (state: LinearState<'T>) : LinearState<'T> = Minres.Step state

/// The lazy sequence of states, from state 0.
let iterate (system: LinearSystem<'T>) : LinearIteration<'T> = Minres.Iterate system

/// The lazy sequence of states, from a kept state.
let resume (state: LinearState<'T>) : LinearIteration<'T> = Minres.Iterate state

/// Solves Ax = b with the default tolerance, limits and preconditioner.
let solve (a: LinearOperator<'T>) (b: seq<'T>) : LinearResult<'T> = Minres.Solve<'T>(a, Vec.ofSeq b)

/// Solves a system to the default tolerance. If it has no preconditioner, it gets the default one.
let solveSystem (system: LinearSystem<'T>) : LinearResult<'T> = Minres.Solve system

/// Solves a system until a criterion holds. If it has no preconditioner, it gets the default one.
let solveUntil (stop: Stop) (system: LinearSystem<'T>) : LinearResult<'T> = Minres.Solve(system, stop)

/// Solves a complex system with the default tolerance, limits and preconditioner.
let solveComplex (a: ComplexMat) (b: seq<System.Numerics.Complex>) : ComplexResult = Minres.Solve(a, b)
