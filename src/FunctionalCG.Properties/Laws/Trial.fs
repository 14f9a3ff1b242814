namespace FunctionalCG.Properties

open System
open System.Collections.Generic
open System.Numerics
open FunctionalCG

/// A solver's iterates on one problem, and the yardsticks by which the laws judge them. Residuals and steps are worked out
/// from the iterates, so a solver is never taken at its word.
[<Sealed>]
type internal Trial<'T when 'T :> INumber<'T>>(problem: Problem<'T>, solver: LinearSystem<'T> -> IReadOnlyList<'T> seq) =
    let a = problem.Matrix

    let norm (v: Vec<'T>) =
        sqrt (Scalar.magnitude (v.Dot(a.Apply v)))

    let scale = norm problem.Solution + norm (problem.Start - problem.Solution)

    // Beyond a law's range the tolerance grows no further, so that no law holds by default.
    let tolerance (steps: int) =
        min Rounding.loosest<'T> (Rounding.tolerance<'T> a.Rows problem.Condition steps)
        * scale

    let isSolved (x: Vec<'T>) =
        if Scalar.isExact<'T> then
            x.Equals problem.Solution
        else
            norm (x - problem.Solution) <= tolerance 1

    let mutable seen: Vec<'T>[] = [||]

    member _.Problem: Problem<'T> = problem

    /// The claim, with the iterate of its step if it is false. That is the one last judged, for a solver may not repeat itself.
    member _.Explain(claim: Claim) : Claim =
        match Option.ofNullable claim.Step |> Option.bind (fun k -> Array.tryItem k seen) with
        | Some x when not claim.Holds -> claim.WithIterate x
        | _ -> claim

    member _.Size: int = a.Rows

    /// ‖x*‖ + ‖x₀ − x*‖, in the norm of A.
    member _.Scale: float = scale

    /// The distance, in the norm of A, that the rounding of this many steps can explain.
    member _.Tolerance(steps: int) : float = tolerance steps

    /// The norm of A.
    member _.Norm(v: Vec<'T>) : float = norm v

    /// Whether an iterate is the solution, up to the rounding of one step.
    member _.IsSolved(x: Vec<'T>) : bool = isSolved x

    /// ‖x − x*‖², in the norm of A.
    member _.Energy(x: Vec<'T>) : 'T =
        let error = x - problem.Solution
        error.Dot(a.Apply error)

    member _.Residual(x: Vec<'T>) : Vec<'T> = problem.System.B - a.Apply x

    member _.Precondition(r: Vec<'T>) : Vec<'T> =
        if problem.Jacobi.IsSome then
            problem.System.Preconditioner.Apply r
        else
            r

    /// What the solver gives for the system, untouched.
    member _.Sequence() : IReadOnlyList<'T> seq = solver problem.System

    /// The same solver on another problem.
    member _.On(other: Problem<'T>) : Trial<'T> = Trial(other, solver)

    /// Another solver on the same problem.
    member _.By(states: LinearState<'T> seq) : Trial<'T> =
        Trial(problem, fun _ -> states |> Seq.map (fun state -> state.X))

    /// x₀ to xₖ. A sequence that ends stays at its last iterate, and so does one that divides 0 by 0 at the solution.
    member this.Iterates(steps: int) : Vec<'T>[] =
        use source = this.Sequence().GetEnumerator()

        let read () =
            if source.MoveNext() then
                Some(Vec.Generate(source.Current.Count, fun i -> source.Current[i]))
            else
                None

        let next (x: Vec<'T>) =
            if Scalar.isExact<'T> && isSolved x then
                None
            else
                read ()
                |> Option.filter (fun following -> Double.IsFinite(following.Norm()) || not (isSolved x))

        if not (read () |> Option.exists problem.Start.Equals) then
            invalidOp "The sequence must begin with the system's InitialGuess."

        let found = ResizeArray [ problem.Start ]

        while found.Count <= steps
              && (next found[found.Count - 1] |> Option.map found.Add).IsSome do
            ()

        seen <- Array.init (steps + 1) (fun k -> found[min k (found.Count - 1)])
        seen

    /// Bases of the Krylov spaces span(z₀, M⁻¹Az₀, …) with 0, 1, … n vectors in that list, orthogonal in the norm of A.
    member this.KrylovSpaces() : Basis.Basis<'T>[] =
        let grow (basis: Basis.Basis<'T>) =
            match basis with
            | [] -> this.Residual problem.Start
            | (newest, _) :: _ -> a.Apply newest
            |> this.Precondition
            |> Basis.extend a.Apply basis

        Array.scan (fun basis _ -> grow basis) [] [| 1 .. a.Rows |]
