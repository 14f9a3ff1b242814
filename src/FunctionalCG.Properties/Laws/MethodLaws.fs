/// Laws about a LinearMethod. Each takes a function from the system to the method, whose parameters may depend on the matrix.
/// The systems are positive definite, with at most 10 rows, and half of them have a preconditioner.
[<RequireQualifiedAccess>]
module FunctionalCG.Properties.MethodLaws

open System
open System.Numerics
open FunctionalCG

/// Fractions grow fast, and a wrong recurrence shows within a few steps.
[<Literal>]
let private Steps = 4

let private define<'T when 'T :> INumber<'T>>
    (name: string)
    (statement: string)
    (method: Func<LinearSystem<'T>, LinearMethod<'T>>)
    (claims: LinearMethod<'T> -> Problem<'T> -> Claim seq)
    : Law =
    ArgumentNullException.ThrowIfNull(method, nameof method)
    let problems = Problems.ofDraw (Rounding.problem OneStep true)
    Law.define name statement Scalar.name<'T> problems _.ToCode() (fun problem -> claims (method.Invoke problem.System) problem)

/// Each state's residual is b − Ax, to 8nεκ a step, relative to the largest ‖b‖ + ‖Ax‖ + ‖r‖ so far.
[<CompiledName "Residual">]
let residual<'T when 'T :> INumber<'T>> (method: Func<LinearSystem<'T>, LinearMethod<'T>>) : Law =
    define "residual" "Each state's residual is b − Ax." method (fun method problem ->
        let system = problem.System
        let perStep = Rounding.tolerance<'T> system.Size problem.Condition 1

        let judge (largest: float) (state: LinearState<'T>) =
            let product = system.A.Apply state.X
            let largest = max largest (system.B.Norm() + product.Norm() + state.Residual.Norm())

            let error, allowed =
                (system.B - product - state.Residual).Norm(), perStep * float (state.Iteration + 1) * largest

            Claim.AtMost("the residual is b − Ax", error, allowed).At state.Iteration, largest

        // By Step, since a run would mend a wrong residual by restarting.
        Seq.scan (fun state _ -> method.Step(state: LinearState<'T>)) (method.Start system) [ 1..Steps ]
        |> Seq.mapFold judge 0.0
        |> fst)

/// Run, the sequence and Step give the same bits: the step depends on its state alone, and keeps no vector elsewhere.
[<CompiledName "OneStep">]
let oneStep<'T when 'T :> INumber<'T>> (method: Func<LinearSystem<'T>, LinearMethod<'T>>) : Law =
    define "one step" "Run, the sequence and Step give the same bits." method (fun method problem ->
        seq {
            let bounded = method.Iterate(problem.System).Until(Stop.After Steps)
            let states = Array.ofSeq bounded
            let last = Array.last states
            Claim.That("Start gives the first state", (method.Start problem.System).Equals states[0]).At 0
            Claim.That("Run ends in the last state of the sequence", bounded.Run().State.Equals last).At last.Iteration

            for before, after in Array.pairwise states do
                // A run may end at a better x than its last.
                let stepped = method.Step before
                Claim.That("Step gives the next state", stepped.Equals after || not (isNull stepped.Ending)).At after.Iteration
        })

/// A law about iterates, such as SolverLaws.conjugacy, for a method.
[<CompiledName "Obeys">]
let obeys<'T when 'T :> INumber<'T>> (law: SolverLaw) (method: Func<LinearSystem<'T>, LinearMethod<'T>>) : Law =
    ArgumentNullException.ThrowIfNull(method, nameof method)

    law
    |> SolverLaw.forPreconditioned (fun system -> method.Invoke(system).Iterate system |> Seq.map _.X)
