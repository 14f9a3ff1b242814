/// How a system was assembled must not matter to what `Solve` returns.
[<RequireQualifiedAccess>]
module internal FunctionalCG.Properties.AssemblyLaws

open System
open FunctionalCG

[<Literal>]
let private Tolerance = 1e-8

/// The solution's own digits choose the scales and the penalties, so a pasted counterexample holds all of the case.
let private choice (count: int) (p: Problem<float>) (i: int) : int =
    int (Math.Abs(p.Solution[i] * 1009.0 + float (7 * i)) % float count)

let private changed (entry: int -> int -> float -> float) (a: SparseMat<float>) : SparseMat<float> =
    SparseMat.FromTriplets(a.Rows, a.Rows, a.Triplets() |> Seq.map (fun (struct (i, j, v)) -> struct (i, j, entry i j v)))

let private solved (what: string) (a: SparseMat<float>) (b: Vec<float>) (check: Vec<float> -> Claim) : Claim list =
    let result = ConjugateGradient.Solve(a, b)

    [ Claim.That($"Solve converges {what}: {result.Message}", result.Converged)
      check result.X ]

/// A relative residual allows κ times that error, and here both are measured free of units.
let private rescaling (p: Problem<float>) : Claim list =
    let scales =
        Vec.Generate(p.Matrix.Rows, fun i -> 10.0 ** float (2 * choice 9 p i - 8))

    let a = p.Matrix |> changed (fun i j v -> scales[i] * scales[j] * v)
    let diagonal = p.Matrix.Diagonal()

    let condition =
        Inspect.condition (Problem(p.Matrix, p.Solution, p.Start, Some diagonal).Spectrum)

    let size (v: Vec<float>) =
        v.Map(diagonal, fun entry d -> entry * sqrt d).Norm()

    solved "in other units" a (scales.PointwiseMultiply p.System.B) (fun y ->
        let error = size (scales.PointwiseMultiply y - p.Solution)
        Claim.AtMost("x is the same in other units", error, 1.01 * condition * Tolerance * size p.Solution))

/// The penalty ties some unknowns to the values that they have anyway.
let private penalty (weight: float) (p: Problem<float>) : Claim list =
    let added =
        Vec.Generate(p.Matrix.Rows, fun i -> if choice 3 p i = 0 then weight * p.Matrix[i, i] else 0.0)

    let a = p.Matrix |> changed (fun i j v -> if i = j then v + added[i] else v)

    solved $"with a penalty of {weight:G1}" a (p.System.B + added.PointwiseMultiply p.Solution) (fun x ->
        let allowed = p.Condition * Tolerance * p.Solution.Norm()
        Claim.AtMost($"a penalty of {weight:G1} leaves x as it is", (x - p.Solution).Norm(), 1.01 * allowed))

let unitsAndPenalties: Law =
    let draw (random: Random) : SparseMat<float> =
        if random.Next 4 = 0 then
            DenseDraw.integer (Draw.size 12 random) random
        else
            SparseDraw.any (SparseDraw.size Inspect.Small random) random

    let claims (p: Problem<float>) : Claim seq =
        seq {
            yield! rescaling p

            for weight in [ 1e6; 1e12; 1e20; 1e30 ] do
                yield! penalty weight p
        }

    let statement =
        "Rescaling the unknowns, or adding a penalty, changes what Solve returns by no more than its tolerance allows."

    Law.define "units and penalties" statement Scalar.name<float> (Problems.ofMatrices (Matrices.ofDraw draw)) _.ToCode() claims
