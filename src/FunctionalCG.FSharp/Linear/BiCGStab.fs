/// BiCGStab, for any square A: make the system with `LinearSystem.general`.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.BiCGStab

open FunctionalCG

/// State 0.
let start (system: LinearSystem<'T>) : LinearState<'T> = BiCGStab.Start system

/// The next state. The given one is unchanged, and a state with an ending is its own successor.
let step (state: LinearState<'T>) : LinearState<'T> = BiCGStab.Step state

/// The lazy sequence of states, from state 0.
let iterate (system: LinearSystem<'T>) : LinearIteration<'T> = BiCGStab.Iterate system

/// The lazy sequence of states, from a kept state.
let resume (state: LinearState<'T>) : LinearIteration<'T> = BiCGStab.Iterate state

/// Solves Ax = b with the default tolerance, limits and preconditioner.
let solve (a: LinearOperator<'T>) (b: seq<'T>) : LinearResult<'T> = BiCGStab.Solve<'T>(a, Vec.ofSeq b)

/// Solves a system to the default tolerance. If it has no preconditioner, it gets the default one.
let solveSystem (system: LinearSystem<'T>) : LinearResult<'T> = BiCGStab.Solve system

/// Solves a system until a criterion holds. If it has no preconditioner, it gets the default one.
let solveUntil (stop: Stop) (system: LinearSystem<'T>) : LinearResult<'T> = BiCGStab.Solve(system, stop)

/// Solves a complex system with the default tolerance, limits and preconditioner.
let solveComplex (a: ComplexMat) (b: seq<System.Numerics.Complex>) : ComplexResult = BiCGStab.Solve(a, b)
