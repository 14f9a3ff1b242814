/// The law of the one-call least-squares solver.
[<RequireQualifiedAccess>]
module internal FunctionalCG.Properties.FitLaws

open FsCheck.FSharp
open FunctionalCG

/// The columns of A, and b.
type private Fit =
    { Columns: float list list
      B: float list }

/// Small whole numbers in any shape and rank. A column may sit far from zero, as years and timestamps do, and has its own unit.
let private fits: FsCheck.Arbitrary<Fit> =
    let draw =
        gen {
            let! rows, count = Gen.zip (Gen.choose (1, 8)) (Gen.choose (1, 4))

            let wholes (largest: int) =
                Gen.choose (-largest, largest) |> Gen.map float |> Gen.listOfLength rows

            let column =
                gen {
                    let! entries = Gen.oneof [ wholes 0; wholes 1; wholes 9; wholes 9 ]
                    let! origin = Gen.elements [ 0.0; 0.0; 1.0; 1990.0; 1.7e9 ]
                    let! unit = Gen.elements [ 1.0; 1.0; 2.0 ** -30; 2.0 ** 30 ]
                    return List.map (fun entry -> (origin + entry) * unit) entries
                }

            let! columns, b = Gen.zip (Gen.listOfLength count column) (wholes 9)
            return { Columns = columns; B = b }
        }

    let shrink (fit: Fit) =
        seq {
            for j in 0 .. fit.Columns.Length - 1 do
                if fit.Columns.Length > 1 then
                    { fit with
                        Columns = List.removeAt j fit.Columns }

            for i in 0 .. fit.B.Length - 1 do
                if fit.B.Length > 1 then
                    { Columns = List.map (List.removeAt i) fit.Columns
                      B = List.removeAt i fit.B }
        }

    Arb.fromGenShrink (draw, shrink)

let private toCode (fit: Fit) : string =
    let numbers = List.map (fun (entry: float) -> $"{entry:R}") >> String.concat ", "

    let rows =
        List.transpose fit.Columns |> List.map (fun row -> "{ " + numbers row + " }")

    "var fit = LeastSquares.Solve(DenseMat.Of(new double[,] { "
    + String.concat ", " rows
    + " }), Vec.Of<double>("
    + numbers fit.B
    + "));"

let private claims (fit: Fit) : Claim seq =
    let a = DenseMat.Of(array2D (List.transpose fit.Columns))
    let fraction (value: float) : Rational = Rational.op_Explicit value
    let fractions (values: float seq) = Vec.Of(Seq.map fraction values)
    let exactA, b = DenseMat.Of(Array2D.map fraction (a.ToArray())), fractions fit.B

    let result, exact =
        LeastSquares.Solve(a, Vec.Of(Array.ofList fit.B)), LeastSquares.Solve(exactA, b).X

    let least = b - exactA * exact

    // Even the exact solution, once it is rounded, has a residual that differs by this much.
    let rounding =
        Seq.map2 (fun (column: float list) (x: Rational) -> Vec.Of(Array.ofList column).Norm() * abs (float x)) fit.Columns exact
        |> Seq.sum
        |> (*) (2.0 ** -52)

    seq {
        Claim.That("the exact solution has Aᵀr = 0", (exactA.Transpose() * least).Norm() = 0.0)

        if result.Converged then
            let gap = (b - exactA * fractions result.X - least).Norm()
            Claim.AtMost("a converged fit has the exact residual", gap, 1e-8 * b.Norm() + rounding).WithIterate result.X
    }

/// A converged fit's residual is that of the exact solution, to the default tolerance.
let exactResidual: Law =
    Law.define
        "converged fits"
        "When LeastSquares.Solve converges, b − Ax is the residual of the exact Rational solution, to its tolerance."
        "double"
        fits
        toCode
        claims
