/// Preconditioners. Each is set up once and serves any number of solves. Any symmetric positive definite operator does too.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.Preconditioner

open FunctionalCG

/// The preconditioner that is likely to solve soonest. The choice depends on the matrix alone.
let auto (a: LinearOperator<'T>) : Preconditioner<'T> = Preconditioner.Auto a

/// The identity, for asking `solveSystem` or `solveUntil` to use no preconditioner.
let none (a: LinearOperator<'T>) : Preconditioner<'T> = Preconditioner.None a

/// M = diag(A): costs almost nothing, and removes bad scaling.
let jacobi (a: LinearOperator<'T>) : Preconditioner<'T> = Preconditioner.Jacobi a

/// Jacobi from a given diagonal, for an operator that is a function.
let ofDiagonal (diagonal: seq<'T>) : Preconditioner<'T> =
    Preconditioner.Jacobi(Vec.ofSeq diagonal)

/// Symmetric successive over-relaxation, with ω between 0 and 2. At 1 it is symmetric Gauss-Seidel.
let ssor (omega: float) (a: LinearOperator<'T>) : Preconditioner<'T> = Preconditioner.Ssor(a, omega)

/// Incomplete Cholesky without fill. Where a pivot fails it shifts the diagonal, and its description says so.
let incompleteCholesky (a: LinearOperator<'T>) : Preconditioner<'T> = Preconditioner.IncompleteCholesky a

/// The complete sparse Cholesky factorisation, for plates, shells and all that is thin or small. CG then needs a step or two.
let cholesky (a: LinearOperator<'T>) : Preconditioner<'T> = Preconditioner.Cholesky a

/// One cycle of aggregation multigrid, for large diffusion problems, graph Laplacians and bulky solids. Not over Rational.
let multigrid (a: LinearOperator<'T>) : Preconditioner<'T> = Preconditioner.Multigrid a

/// Multigrid that keeps a near null space, such as a solid's rigid-body modes, on every level.
let multigridWith (space: NearNullSpace) (a: LinearOperator<'T>) : Preconditioner<'T> = Preconditioner.Multigrid(a, space)

/// M = |diag(A)|, which is positive definite whatever A is, as MINRES needs.
let absoluteJacobi (a: LinearOperator<'T>) : Preconditioner<'T> = Preconditioner.AbsoluteJacobi a

/// M = diag(A) with its signs, for BiCGStab.
let signedJacobi (a: LinearOperator<'T>) : Preconditioner<'T> = Preconditioner.SignedJacobi a

/// Incomplete LU without fill, for BiCGStab. Where the factors are unstable it shifts the diagonal, and its description says so.
let incompleteLU (a: LinearOperator<'T>) : Preconditioner<'T> = Preconditioner.IncompleteLU a
