/// The library's own promises about a run and its result.
module internal FunctionalCG.Properties.RunLaws

open System
open System.Numerics
open FunctionalCG

let private define name statement (draw: Random -> SparseMat<'T>) (claims: Problem<'T> -> Settings -> Claim seq) : Law =
    Runs.define
        name
        statement
        (Problems.ofDraw (fun random -> Problems.draw None (draw random) random))
        Runs.settings
        Runs.describe
        claims

/// The claim that something is true of a result, which it quotes if not.
let private about (result: LinearResult<'T>) (what: string) (condition: bool) : Claim =
    Claim
        .That(
            (if condition then
                 what
             else
                 $"{what}, in '{result.Outcome}: {result.Message}'"),
            condition
        )
        .At(result.Iterations)
        .WithIterate(result.X)

let private tellsTheTruth (settings: Settings) (system: LinearSystem<'T>) (result: LinearResult<'T>) : Claim list =
    let residual = (system.B - system.A.Apply result.X).Norm()

    let isWithin =
        residual = 0.0
        || (settings.Tolerance > 0.0 && residual / system.B.Norm() <= settings.Tolerance)

    [ about result "x is finite" (Double.IsFinite(result.X.Norm()))
      about result "the residual is that of x" (result.ResidualNorm = residual)
      about result "it has converged just if the tolerance is met" (result.Converged = isWithin)
      about result "the limit is kept" (result.Iterations <= settings.Limit)
      about
          result
          "a limit is blamed only when reached"
          (result.Outcome <> Outcome.IterationLimit || result.Iterations = settings.Limit) ]

let endsAs (allowed: Outcome list) (result: LinearResult<'T>) : Claim =
    about result "the outcome is one that the problem allows" (List.contains result.Outcome allowed)

let healthy: Outcome list =
    [ Outcome.Converged; Outcome.IterationLimit; Outcome.Stagnated ]

let honestResults<'T when 'T :> INumber<'T>> () : Law =
    let claims (p: Problem<'T>) (settings: Settings) =
        let system = Runs.system settings p p.System.B
        let result = (Runs.bounded settings system).Run()

        let reachable =
            if Scalar.isExact<'T> then
                0.0
            else
                Rounding.tolerance<'T> system.Size p.Condition 1

        let outcomes =
            if settings.Limit = 1000 && settings.Tolerance >= reachable then
                [ Outcome.Converged ]
            else
                healthy

        tellsTheTruth settings system result @ [ endsAs outcomes result ] |> Seq.ofList

    define
        "honest results"
        "A result's residual and outcome are true of its x, and a tolerance above 8nεκ is met."
        Runs.anyMatrix
        claims

let nearMisses<'T when 'T :> INumber<'T>> () : Law =
    let draw (random: Random) : SparseMat<'T> =
        Draw.oneOf [ DenseDraw.semidefinite; DenseDraw.indefinite ] random (Draw.between 2 5 random) random

    let claims (p: Problem<'T>) (settings: Settings) =
        seq {
            let kind, largest = Inspect.kind p.Matrix, p.Spectrum |> Array.map abs |> Array.max

            // Whole numbers times 256ths are not rounded, so the first b is exactly in the range. The second seldom is.
            let short (entry: 'T) =
                Scalar.ofFloat<'T>(round (Scalar.toFloat entry * 256.0) / 256.0)

            for b, isInRange in
                [ p.Matrix.Apply(Vec.Of<'T>(Seq.map short p.Solution)), true
                  p.Solution, false ] do
                let system = Runs.system settings p b
                let result = (Runs.bounded settings system).Run()
                yield! tellsTheTruth settings system result

                if kind = Semidefinite then
                    endsAs
                        (if isInRange && b.Norm() > 0.0 then
                             healthy
                         else
                             Outcome.Inconsistent :: healthy)
                        result

                if result.Outcome = Outcome.NotPositiveDefinite then
                    let d = result.State.Direction
                    let curvature = Scalar.signed (d.Dot(p.Matrix.Apply d)) / d.Norm() / d.Norm()
                    Claim.AtMost("the last direction has dᵀAd ≤ 0", curvature, Rounding.tolerance<'T> d.Length largest 1)
        }

    define "near misses" "A singular or indefinite matrix gets a finite x and an outcome that is true of it." draw claims

let refusal<'T when 'T :> INumber<'T>> () : Law =
    let claims (a: SparseMat<'T>) =
        let named (error: ArgumentException) =
            a.Triplets()
            |> Seq.exists (fun (struct (i, j, value)) ->
                not ('T.IsZero(value - a[j, i])) && error.Message.Contains $"({i + 1},{j + 1})")

        let isRefused (form: LinearOperator<'T>) =
            try
                isNull (box (LinearSystem.Of(form, Vec.Ones<'T> a.Rows)))
            with :? ArgumentException as error ->
                named error

        // A row with only its diagonal entry fixes its unknown, whose column may then hold anything.
        let isFixed (row: int) =
            Seq.forall (fun j -> (j = row) <> 'T.IsZero(a[row, j])) (seq { 0 .. a.Rows - 1 })

        let isAtFault (struct (i, j, value: 'T)) =
            not ('T.IsZero(value - a[j, i]) || isFixed i || isFixed j)

        // A triangle may stand for a symmetric matrix, so it is not taken as it is.
        let sides =
            set
                [ for struct (i, j, value) in a.Triplets() do
                      if i <> j && not ('T.IsZero value) then
                          i < j ]

        let isUnfit = sides.Count = 1 || Seq.exists isAtFault (a.Triplets())

        let agrees = isRefused a = isUnfit && isRefused (DenseMat.Of(a.ToArray())) = isUnfit

        Seq.singleton (Claim.That("it is refused if and only if it is unfit, with an entry at fault", agrees))

    let statement =
        "A matrix that is triangular, or nonsymmetric among its free unknowns, is refused."

    Law.define "refusal" statement Scalar.name<'T> (Matrices.nonsymmetric<'T>()) Code.matrix claims

let oneStep<'T when 'T :> INumber<'T>> () : Law =
    let claims (p: Problem<'T>) (settings: Settings) =
        seq {
            let system = Runs.system settings p p.System.B
            let bounded = Runs.bounded settings system
            let result = bounded.Run()
            Claim.That("Run ends in the last state of the sequence", result.State.Equals(Seq.last bounded)).At result.Iterations

            let states = Runs.iterate settings system |> Seq.truncate 3 |> Array.ofSeq

            for before, after in Array.pairwise states do
                // Only a sequence goes on from the true residual when the recurrence has vanished.
                let stepped = Runs.step settings before
                Claim.That("Step gives the next state", stepped.Equals after || not (isNull stepped.Ending)).At after.Iteration
        }

    define "one step" "Run, the sequence and Step give the same bits." Runs.anyMatrix claims
