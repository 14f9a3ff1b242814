namespace FunctionalCG.Properties

open System
open System.Collections.Generic
open System.Numerics
open FunctionalCG

/// What a law claims about a solver's run, over any scalar.
type internal ITrialClaims =
    abstract Of<'T when 'T :> INumber<'T>> : Trial<'T> -> Claim seq

/// A law about any function from a system to its iterates x₀, x₁, … The iterates may be vectors or arrays. The sequence may be
/// endless, but must not end on a tolerance of its own.
[<Sealed>]
type SolverLaw internal (name: string, statement: string, memory: Memory, claims: ITrialClaims) =

    /// The law's name.
    member _.Name: string = name

    /// What it says, in a sentence.
    member _.Statement: string = statement

    /// The law for a solver, on your own problems. They must be positive definite, with at most 16 rows.
    member this.For<'T when 'T :> INumber<'T>>
        (solver: Func<LinearSystem<'T>, IReadOnlyList<'T> seq>, problems: FsCheck.Arbitrary<Problem<'T>>)
        : Law =
        ArgumentNullException.ThrowIfNull(solver, nameof solver)

        let judge (problem: Problem<'T>) =
            if Double.IsNaN problem.Condition then
                Seq.singleton (Claim.That($"the problem is positive definite, with at most {Inspect.Small} rows", false))
            else
                let trial = Trial(problem, solver.Invoke)
                claims.Of trial |> Seq.map trial.Explain

        Law.define this.Name statement Scalar.name<'T> problems _.ToCode() judge

    /// The law for a solver that takes a start, but no preconditioner.
    member this.For<'T when 'T :> INumber<'T>>(solver: Func<LinearSystem<'T>, IReadOnlyList<'T> seq>) : Law =
        this.For(solver, Problems.ofDraw (Rounding.problem memory false))

    /// The law for a solver that also applies the system's Preconditioner, where that is not null.
    member this.ForPreconditioned<'T when 'T :> INumber<'T>>(solver: Func<LinearSystem<'T>, IReadOnlyList<'T> seq>) : Law =
        this.For(solver, Problems.ofDraw (Rounding.problem memory true))

    /// The name.
    override _.ToString() : string = name

    member internal _.About(method: string) : SolverLaw =
        SolverLaw($"{name}: {method}", statement, memory, claims)

/// Applies laws to solvers from F#.
[<RequireQualifiedAccess>]
module SolverLaw =

    let private untyped (solver: LinearSystem<'T> -> #IReadOnlyList<'T> seq) =
        Func<LinearSystem<'T>, IReadOnlyList<'T> seq>(solver >> Seq.map (fun x -> upcast x))

    /// The law for a solver that takes a start, but no preconditioner.
    let forSolver (solver: LinearSystem<'T> -> #IReadOnlyList<'T> seq) (law: SolverLaw) : Law = law.For(untyped solver)

    /// The law for a solver that also applies the system's preconditioner, where there is one.
    let forPreconditioned (solver: LinearSystem<'T> -> #IReadOnlyList<'T> seq) (law: SolverLaw) : Law =
        law.ForPreconditioned(untyped solver)

    /// The law for a solver, on your own problems. They must be positive definite, with at most 16 rows.
    let forProblems
        (problems: FsCheck.Arbitrary<Problem<'T>>)
        (solver: LinearSystem<'T> -> #IReadOnlyList<'T> seq)
        (law: SolverLaw)
        : Law =
        law.For(untyped solver, problems)
