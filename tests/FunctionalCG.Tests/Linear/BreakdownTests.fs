/// How the linear methods tell a breakdown from a hard but sound problem.
module FunctionalCG.Tests.Linear.BreakdownTests

open System
open Expecto
open FunctionalCG
open FunctionalCG.Tests.LinearFixtures

let private asFunction (a: LinearOperator<float>) = altered (fun _ v -> v) a

let private times (factor: float) (rows: float list list) = List.map (List.map ((*) factor)) rows

let private usual = LinearSystem.Of(dense tridiagonal, vec rhs)

/// The outcome is the same for the matrix and for its function, in any units.
let private always (outcome: Outcome) (rows: float list list) (b: float list) : unit =
    for ofA in [ 1.0; 2.0 ** 60; 2.0 ** -60 ] do
        for ofB in [ 1.0; 2.0 ** 20; 2.0 ** -20 ] do
            for a in [ dense (times ofA rows); asFunction (dense (times ofA rows)) ] do
                let result = LinearSystem.Of(a, vec b * ofB) |> runTo 1e-8
                Expect.equal result.Outcome outcome $"{a}, times {ofA} and {ofB}: {result}"

let private curvature =
    [ test "a tiny curvature from bad scaling is sound" {
          always Outcome.Converged (diagonal [ 1; 1e-20 ]) [ 1; 1 ]
          always Outcome.Converged (diagonal [ 1; 1e-9; 1e-18 ]) [ 1; 1; 1 ]
      }
      test "a small negative eigenvalue is not taken for zero" {
          always Outcome.NotPositiveDefinite (diagonal [ 1; -1e-9 ]) [ 1; 1 ]
          always Outcome.NotPositiveDefinite (diagonal [ 1; -1 ]) [ 1; 1 ]

          let tiny =
              LinearSystem.Of(dense (diagonal [ 1; -1e-20 ]), vec [ 0; 1 ]) |> runTo 1e-8

          equal Outcome.NotPositiveDefinite tiny.Outcome
      }
      test "a null direction is found, at the first step or later" {
          for b in [ [ 1.0; 1; 1 ]; [ 0.3; 0.1; 0.7 ] ] do
              always Outcome.Inconsistent (times 0.3 path) b

          always Outcome.Inconsistent (diagonal [ 2; 0; 3 ]) [ 5; 0.8; 1 ]
          always Outcome.Inconsistent (diagonal [ 1; 0 ]) [ 0; 1 ]
      }
      test "a function is not called indefinite when all its directions have been null" {
          let a = inSingle [ [ 1; -3; -1 ]; [ -3; 9; 3 ]; [ -1; 3; 1 ] ]
          let asFunction = LinearOperator.Of(3, Func<Vec<float32>, Vec<float32>> a.Apply)

          let system =
              LinearSystem.Of(asFunction, singles [ 49; -97; 82 ])
              |> using (Preconditioner.Jacobi a)

          equal Outcome.Inconsistent (runTo 1e-4 system).Outcome
      }
      test "a positive curvature lost in rounding is no proof of an indefinite matrix" {
          let system =
              LinearSystem.Of(dense (diagonal [ 1; -1 ]), vec [ 1; Math.BitDecrement 1.0 ])

          equal 1 (ConjugateGradient.Step(ConjugateGradient.Start system)).Iteration
      }
      test "every method stops at a negative curvature" {
          for _, iterate in methods do
              (iterate (LinearSystem.Of(dense (diagonal [ 1; -4 ]), vec [ 1; 1 ]))).Until(Stop.After 9).Run()
              |> ended Outcome.NotPositiveDefinite 0
      }
      test "a run that diverges until Ax overflows gives back an x with a residual" {
          let system =
              LinearSystem.Of(inSingle [ [ 2; -3 ]; [ -3; 1 ] ], singles [ -1.036; 0.504 ])
              |> from (singles [ 80; 64 ])

          for limit in 28..32 do
              let result = SteepestDescent.Iterate(system).Until(Stop.After limit).Run()
              holds result.Message (Double.IsFinite result.ResidualNorm && not result.Converged)
              equal ((system.B - system.A * result.X).Norm()) result.ResidualNorm
      }
      test "over Rational, nothing is taken for rounding" {
          let tiny = DenseMat.OfRows(fractions "1 0", fractions ("0 -1/1" + String('0', 400)))
          equal Outcome.NotPositiveDefinite (LinearSystem.Of(tiny, fractions "0 1") |> runTo 0).Outcome
          equal Outcome.Inconsistent (LinearSystem.Of(exact path, fractions "1 0 0") |> runTo 0).Outcome

          let small =
              LinearSystem.Of(exact tridiagonal, fractions ("0 0 1/1" + String('0', 400)))

          ConjugateGradient.Iterate(small).Run() |> ended Outcome.Converged 3
      }
      test "a far start does not hide an inconsistent b, nor a function a consistent one" {
          let start = vec [ 1.0 / 3.0; 1.0 / 7.0; -10.0 / 21.0 ] * 1e11
          equal Outcome.Inconsistent (LinearSystem.Of(dense path, vec [ 1; 0; 0 ]) |> from start |> runTo 1e-8).Outcome

          let consistent =
              LinearSystem.Of(asFunction (dense (times 0.3 path)), vec [ 1; 1; -2 ])

          equal Outcome.Converged (consistent |> from start |> runTo 1e-12).Outcome
      } ]

let private residuals =
    [ test "a preconditioner that gives NaN or zero is named" {
          for factor, outcome in
              [ nan, Outcome.NonFinite
                infinity, Outcome.NonFinite
                0.0, Outcome.BadPreconditioner ] do
              for scale in [ 1.0; 1e-5 ] do
                  let broken = dense (diagonal [ 1; 1; 1 ]) |> altered (fun _ v -> v * factor)

                  let start =
                      ConjugateGradient.Start(LinearSystem.Of(usual.A, usual.B * scale) |> using broken)

                  equal outcome start.Ending.Outcome
                  Expect.stringContains start.Ending.Message "preconditioner" "The cause"
      }
      test "the units of A, b and M do not change a bit, for a matrix or a function" {
          let run (ofA: float, ofM: float option, ofB: float) (form: LinearOperator<float> -> LinearOperator<float>) =
              let m =
                  ofM
                  |> Option.map (fun power -> dense (times (2.0 ** power) (diagonal [ 1; 1; 1 ])))

              let system =
                  LinearSystem.Of(form (dense (times (2.0 ** ofA) tridiagonal)), vec [ 1; 2; 4 ] * 2.0 ** ofB)

              ConjugateGradient.Iterate(system |> using (Option.toObj m)).Until(Stop.After 5).Run().X
              * 2.0 ** (ofA - ofB)

          for units in
              [ 1000.0, None, 30.0
                -1000, None, -30
                900, Some -900.0, 0
                -900, Some 900, 0
                0, Some 480, 30
                0, Some -480, -30 ] do
              Expect.equal (run units id) (run (0, None, 0) id) $"{units}"

          for units in [ 900.0, None, 0.0; -900, None, 0; 900, Some -900.0, 0 ] do
              Expect.equal (run units asFunction) (run (0, None, 0) asFunction) $"{units}"
      }
      test "a sequence with no criterion ends by itself, when its residual is too small to hold" {
          let states =
              ConjugateGradient.Iterate(LinearSystem.Of(usual.A, vec [ 0.1; 0.2; 0.7 ])).Until(Stop.After 500)

          let last = Seq.last states
          equal (0.0, Outcome.Stagnated) (last.ResidualNorm, last.Ending.Outcome)
          states.Run() |> ended Outcome.Converged last.Iteration
      }
      test "a recurrence that vanishes too soon goes on from the true residual" {
          let system = LinearSystem.Of(dense [ [ 1 ] ], vec [ 1 ]) |> from (vec [ 1e20 ])
          ConjugateGradient.Iterate(system).Run() |> ended Outcome.Stagnated 1
          system |> runTo 1e-8 |> ended Outcome.Converged 2
      }
      test "given directions are not rescaled with the residual, and not restarted" {
          let units = List.map vec (diagonal [ 1; 1 ])
          let system = LinearSystem.Of(dense (diagonal [ 2; 4 ]), vec [ 1; 1e-100 ])
          let states = List.ofSeq (ConjugateDirections.Iterate(system, units))
          equal (vec [ 0.5; 0.25e-100 ], Outcome.Converged) (states[2].X, states[2].Ending.Outcome)
          equal (List.map vec (diagonal [ 1; 1 ])) units

          let far =
              ConjugateDirections.Iterate(system |> from (vec [ 1e20; 0 ]), units).Until(Stop.RelativeResidual 1e-8).Run()

          equal Outcome.Stagnated far.Outcome
      }
      test "given directions end where their recurrence proves wrong" {
          let identity = diagonal [ 1; 1; 1 ]

          let system =
              LinearSystem.Of(dense identity, vec [ 1; 1e-10; 0 ])
              |> from (vec [ 1e20; 0; 0 ])

          ConjugateDirections.Iterate(system, List.map vec identity).Until(Stop.RelativeResidual 1e-8).Run()
          |> ended Outcome.Stagnated 1
      }
      test "a direction that cancels to zero is no breakdown" {
          for b in 1..50 do
              let result =
                  TextbookConjugateGradient.Iterate(LinearSystem.Of(dense [ [ 49 ] ], vec [ float b ])).Until(Stop.After 99).Run()

              holds result.Message result.Converged
      }
      test "states and systems describe themselves" {
          let start = ConjugateGradient.Start usual
          equal (0.0, 0.0) (start.Alpha, start.Beta)
          holds "With no preconditioner" ((string usual).EndsWith "[0, 1, 2]]")
          holds "With one" ((string (usual |> using (Preconditioner.Jacobi usual.A))).EndsWith "preconditioner: Jacobi")
          equal "The lazy states of conjugate gradients" (string (ConjugateGradient.Iterate usual))
          Expect.stringStarts (string (Progress(Value = 2.0))) "step 0: f = 2" "A minimiser's progress"
          Expect.stringStarts (string (Progress(ResidualNorm = 2.0))) "step 0: ‖r‖ = 2" "A solver's progress"
          refused [ "rows" ] (fun () -> ConjugateGradient.Iterate(usual).ToTable 0)
      }
      test "histories of coefficients are equal only if all their steps are, and a step is sound only with a positive α" {
          let step = Coefficients(1.0, 0.0, 1.0, 0)
          let short = CoefficientHistory(null, step)
          let long = CoefficientHistory(CoefficientHistory(null, step), step)

          equal
              [ true; false; false ]
              [ long.Equals(CoefficientHistory(short, step))
                short.Equals long
                long.Equals short ]

          equal
              [ true; false; false; false ]
              [ for alpha, beta in [ 1.0, 0.0; -1, 0; 1e-320, 0; 1, nan ] -> Coefficients(alpha, beta, 1.0, 0).IsSound ]
      } ]

[<Tests>]
let tests = testList "Breakdowns" (curvature @ residuals)
