namespace FunctionalCG.FSharp

open FunctionalCG

/// The lazy sequence of states of a method for Ax = b.
type LinearIteration<'T when 'T :> System.Numerics.INumber<'T>> = Iteration<LinearState<'T>, LinearResult<'T>>

/// Systems Ax = b. Each part is checked as it is given.
[<RequireQualifiedAccess>]
module LinearSystem =
    /// The system Ax = b for a symmetric A, from zero with no preconditioner. b may be a Vec, a list or an array.
    let create (a: LinearOperator<'T>) (b: seq<'T>) : LinearSystem<'T> = LinearSystem.Of(a, Vec.ofSeq b)

    /// The system Ax = b for any square A, for methods that do not need symmetry.
    let general (a: LinearOperator<'T>) (b: seq<'T>) : LinearSystem<'T> = LinearSystem.General(a, Vec.ofSeq b)

    /// The system whose matrix has these rows.
    let ofRows (rows: seq<#seq<'T>>) (b: seq<'T>) : LinearSystem<'T> = create (DenseMat.ofRows rows) b

    /// The system whose operator is the function v ↦ Av.
    let ofFunction (apply: Vec<'T> -> #seq<'T>) (b: seq<'T>) : LinearSystem<'T> =
        let b = Vec.ofSeq b
        create (LinearOperator.ofFunction b.Length apply) b

    /// The same system with this preconditioner: a symmetric positive definite operator r ↦ M⁻¹r.
    let withPreconditioner (preconditioner: LinearOperator<'T>) (system: LinearSystem<'T>) : LinearSystem<'T> =
        system.WithPreconditioner preconditioner

    /// The same system with this start x₀.
    let withInitialGuess (guess: seq<'T>) (system: LinearSystem<'T>) : LinearSystem<'T> =
        system.WithInitialGuess(Vec.ofSeq guess)

    /// The same system with another right-hand side. The preconditioner is not set up again.
    let withRightHandSide (b: seq<'T>) (system: LinearSystem<'T>) : LinearSystem<'T> = system.WithRightHandSide(Vec.ofSeq b)

    /// The same system with each of these unknowns, counted from 0, fixed at the value beside it.
    let fix (values: seq<int * 'T>) (system: LinearSystem<'T>) : LinearSystem<'T> =
        let unknowns, values = values |> Array.ofSeq |> Array.unzip
        system.Fix(unknowns :> seq<int>, values :> seq<'T>)

    /// The same system with vectors that A takes to zero. They are projected out of b and x.
    let withNullSpace (vectors: seq<#seq<'T>>) (system: LinearSystem<'T>) : LinearSystem<'T> =
        system.WithNullSpace([| for vector in vectors -> Vec.ofSeq vector |])

    /// The preconditioner, if the system has one.
    let preconditioner (system: LinearSystem<'T>) : LinearOperator<'T> option = Option.ofObj system.Preconditioner

    /// The start x₀, unless it is left at zero.
    let initialGuess (system: LinearSystem<'T>) : Vec<'T> option = Option.ofObj system.InitialGuess

/// F# has no `with` for the records of C#, so a method stands in.
[<AutoOpen>]
module LinearSystemUpdates =
    // The arguments are named as the fields that they set.
    // fsharplint:disable ParameterNames
    type LinearSystem<'T when 'T :> System.Numerics.INumber<'T>> with
        /// The same system with other parts, as in `system.With(B = [ 1.0; 2.0 ], Preconditioner = m)`. `null` removes one.
        member system.With(?B: seq<'T>, ?InitialGuess: seq<'T>, ?Preconditioner: LinearOperator<'T>) : LinearSystem<'T> =
            let vector (entries: seq<'T>) : Vec<'T> =
                if isNull entries then null else Vec.ofSeq entries

            let changed =
                if B.IsSome then
                    system.WithRightHandSide(vector B.Value)
                else
                    system

            changed
                .WithInitialGuess(vector (defaultArg InitialGuess system.InitialGuess))
                .WithPreconditioner(defaultArg Preconditioner system.Preconditioner)

/// The states of the methods for Ax = b.
[<RequireQualifiedAccess>]
module LinearState =
    /// Why the state has no successor, if it has none.
    let ending (state: LinearState<'T>) : Ending option = Option.ofObj state.Ending
