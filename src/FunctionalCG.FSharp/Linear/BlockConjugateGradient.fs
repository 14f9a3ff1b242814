namespace FunctionalCG.FSharp

open FunctionalCG

/// The lazy sequence of states of block conjugate gradients.
type BlockIteration<'T when 'T :> System.Numerics.INumber<'T>> = Iteration<BlockState<'T>, BlockResult<'T>>

/// Systems AX = B with several right-hand sides. Each part is checked as it is given.
[<RequireQualifiedAccess>]
module BlockSystem =
    /// The system for a symmetric A, from zero with no preconditioner. Each column may be a Vec, a list or an array.
    let create (a: LinearOperator<'T>) (columns: seq<#seq<'T>>) : BlockSystem<'T> =
        BlockSystem.Of(a, Seq.map Vec.ofSeq columns)

    /// The same system with this preconditioner: a symmetric positive definite operator r ↦ M⁻¹r.
    let withPreconditioner (preconditioner: LinearOperator<'T>) (system: BlockSystem<'T>) : BlockSystem<'T> =
        system.WithPreconditioner preconditioner

    /// The same system with a start for each column.
    let withInitialGuess (columns: seq<#seq<'T>>) (system: BlockSystem<'T>) : BlockSystem<'T> =
        system.WithInitialGuess(Seq.map Vec.ofSeq columns)

/// Block conjugate gradients, for a symmetric positive definite A and several right-hand sides.
[<RequireQualifiedAccess>]
module BlockConjugateGradient =
    /// State 0.
    let start (system: BlockSystem<'T>) : BlockState<'T> = BlockConjugateGradient.Start system

    /// The next state. The given one is unchanged, and a state with an ending is its own successor.
    let step (state: BlockState<'T>) : BlockState<'T> = BlockConjugateGradient.Step state

    /// The lazy sequence of states, from state 0. A criterion sees the worst column's numbers.
    let iterate (system: BlockSystem<'T>) : BlockIteration<'T> = BlockConjugateGradient.Iterate system

    /// The lazy sequence of states, from a kept state.
    let resume (state: BlockState<'T>) : BlockIteration<'T> = BlockConjugateGradient.Iterate state

    /// Solves AX = B with the default tolerance, limits and preconditioner.
    let solve (a: LinearOperator<'T>) (columns: seq<#seq<'T>>) : BlockResult<'T> =
        BlockConjugateGradient.Solve<'T>(a, (Seq.map Vec.ofSeq columns: Vec<'T> seq))
