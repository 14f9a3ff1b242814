/// Solvers from `ConjugateGradient.prepare`, which are set up once and serve any number of solves and threads.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.PreparedSolver

open System
open FunctionalCG

/// Solves Ax = b from zero.
let solve (b: seq<'T>) (solver: PreparedSolver<'T>) : LinearResult<'T> = solver.Solve(Vec.ofSeq b)

/// Solves Ax = b from a start, in which fixed unknowns have their values.
let solveFrom (start: seq<'T>) (b: seq<'T>) (solver: PreparedSolver<'T>) : LinearResult<'T> =
    solver.Solve(Vec.ofSeq b, Vec.ofSeq start)

/// Solves Ax = b with x as the start and the answer. After the first call it allocates no vector.
let solveInPlace (b: 'T[]) (x: 'T[]) (solver: PreparedSolver<'T>) : Outcome = solver.SolveInPlace(b, Span<'T> x)

/// The solver for another matrix. On the same pattern it keeps all that the pattern decides.
let withMatrix (a: LinearOperator<'T>) (solver: PreparedSolver<'T>) : PreparedSolver<'T> = solver.WithMatrix a
