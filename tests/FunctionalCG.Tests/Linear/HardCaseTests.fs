/// Small systems of the kinds that break other solvers.
module FunctionalCG.Tests.Linear.HardCaseTests

open System
open Expecto
open FunctionalCG
open FunctionalCG.Tests.LinearFixtures

let private onMatrices (matrix: float list list -> LinearOperator<float>) =
    let system rows b = LinearSystem.Of(matrix rows, vec b)
    let usual = system tridiagonal rhs

    [ test "a zero right-hand side gives zero in no steps, from any start" {
          for start in [ null; vec [ 1; 1; 1 ] ] do
              let result = ConjugateGradient.Solve(system tridiagonal [ 0; 0; 0 ] |> from start)
              ended Outcome.Converged 0 result
              equal (vec [ 0; 0; 0 ], 0.0, 0.0) (result.X, result.ResidualNorm, result.RelativeResidual)
      }
      test "a residual of exactly zero meets a tolerance of zero" {
          usual |> from (vec solution) |> runTo 0 |> ended Outcome.Converged 0
          let result = system (diagonal [ 4; 4 ]) [ 8; -2 ] |> runTo 0
          ended Outcome.Converged 1 result
          equal (vec [ 2; -0.5 ]) result.X
      }
      test "a right-hand side whose square underflows or overflows is solved" {
          for scale in [ 1e-200; 1e200; 1e-305; 1e305 ] do
              let scaled = system tridiagonal (List.map ((*) scale) rhs)
              runTo 1e-8 scaled |> ended Outcome.Converged 2

              for result in [ runTo 1e-8 scaled; ConjugateGradient.Solve scaled ] do
                  holds result.Message result.Converged
                  near 1e-13 (List.map ((*) scale) solution) result.X
      }
      test "a matrix of extreme size is solved" {
          for scale in [ 1e-300; 1e-160; 1e160; 1e300 ] do
              let scaled = system (List.map (List.map ((*) scale)) tridiagonal) rhs

              for result in [ runTo 1e-8 scaled; ConjugateGradient.Solve scaled ] do
                  holds result.Message result.Converged
                  near 1e-13 [ for entry in solution -> entry / scale ] result.X
      }
      test "a preconditioner is not blamed for an underflow" {
          for size in [ 1e200; 1e250; 1e300 ] do
              let wide = system (diagonal [ size; 1.0 / size ]) [ 1; 1 ]
              let result = wide |> using (Preconditioner.Jacobi wide.A) |> runTo 1e-8
              holds result.Message result.Converged
      }
      test "a good guess needs no step" {
          usual
          |> from (vec [ 1.0 + 2.0 ** -40; -2; 3 ])
          |> runTo 1e-8
          |> ended Outcome.Converged 0
      }
      test "a recurrence that has drifted is not believed" {
          let far = usual |> from (vec [ 1e12 / 3.0; 1e12 / 7.0; -1e12 / 9.0 ])

          let claim =
              ConjugateGradient.Iterate far
              |> Seq.find (fun state -> state.RelativeResidual <= 1e-10)

          holds "The recurrence alone is wrong" ((far.B - far.A * claim.X).Norm() > 1e-6)
          let result = runTo 1e-10 far
          equal Outcome.Converged result.Outcome
          equal ((far.B - far.A * result.X).Norm()) result.ResidualNorm
          near 1e-9 solution result.X
      }
      test "convergence is not judged in the preconditioner's norm" {
          let result =
              system (diagonal [ 1; 1 ]) [ 1; 1 ]
              |> using (matrix (diagonal [ 1; 1e-20 ]))
              |> runTo 1e-8

          equal Outcome.Converged result.Outcome
          near 1e-8 [ 1; 1 ] result.X
      }
      test "a nonsymmetric matrix is refused, unless rounding explains it" {
          refused [ "(1,2) is 3"; "(2,1) is 0" ] (fun () -> system [ [ 2; 3 ]; [ 0; 2 ] ] [ 1; 1 ])
          refused [ "(1,2) is 0"; "(2,1) is 3" ] (fun () -> system [ [ 2; 0 ]; [ 3; 2 ] ] [ 1; 1 ])
          refused [ "symmetric" ] (fun () -> system [ [ 2; 1 ]; [ 1.001; 2 ] ] [ 1; 1 ])
          near 1e-14 [ 1; 1 ] (system [ [ 2; 1 ]; [ 1.0 + 2.0 ** -51; 2 ] ] [ 3; 3 ] |> runTo 1e-8).X
      }
      test "an indefinite matrix ends with the direction that proves it" {
          let flat = system (diagonal [ 1; -4 ]) [ 2; 1 ] |> runTo 1e-8
          equal (Outcome.NotPositiveDefinite, vec [ 0; 0 ], vec [ 2; 1 ]) (flat.Outcome, flat.X, flat.State.Direction)
          let saddle = system [ [ 1; 2 ]; [ 2; 1 ] ] [ 3; 0 ]

          for result in [ runTo 1e-8 saddle; ConjugateGradient.Solve saddle ] do
              equal (Outcome.NotPositiveDefinite, vec [ 3; 0 ], vec [ 12; -6 ]) (result.Outcome, result.X, result.State.Direction)
      }
      test "a singular system is solved if it is consistent" {
          let result = system path [ 1; 1; -2 ] |> runTo 1e-8
          ended Outcome.Converged 2 result
          near 1e-14 [ 4.0 / 3.0; 1.0 / 3.0; -5.0 / 3.0 ] result.X
      }
      test "a singular system with no solution is inconsistent" {
          for b in [ [ 1.0; 0; 0 ]; [ 1; 1; 1 ]; [ 0.3; 0.1; 0.7 ] ] do
              for result in [ runTo 1e-8 (system path b); ConjugateGradient.Solve(system path b) ] do
                  equal Outcome.Inconsistent result.Outcome
                  holds $"{result} is no worse than the start" (Double.IsFinite(result.X.Norm()) && result.RelativeResidual <= 1)
      }
      test "the rounding of a far start does not make a singular system inconsistent" {
          for distance in [ 1e9; 1e11; 1e13 ] do
              let start = vec [ 1.0 / 3.0; 1.0 / 7.0; -10.0 / 21.0 ] * distance

              let result =
                  system (List.map (List.map ((*) 0.3)) path) [ 1; 1; -2 ]
                  |> from start
                  |> runTo 1e-12

              holds result.Message result.Converged
      }
      test "an earlier x that meets the tolerance has converged" {
          let singular =
              system [ [ 9; 3 ]; [ 3; 1 ] ] [ 9.842600767427406; 3.280866922475801 ]

          let start = vec [ 13.820275737820321; 2.9070418565101193 ]

          let result =
              singular
              |> from start
              |> using (Preconditioner.Jacobi singular.A)
              |> runTo 1.15e-15

          equal (Outcome.Converged, (singular.B - singular.A * result.X).Norm()) (result.Outcome, result.ResidualNorm)
      }
      test "a step along rounding errors does not displace the best x" {
          let v = [ 3.0; 2; 2; -3 ]
          let a = matrix [ for row in v -> List.map ((*) row) v ] |> altered (fun _ v -> v)

          let start =
              vec
                  [ 0.5779653888093146
                    0.016049162957840313
                    -0.26907725132493177
                    0.8272864342794224 ]

          let states =
              TextbookConjugateGradient.Iterate(LinearSystem.Of(a, vec v * 7.0) |> from start)

          let result = states.Until(either (Stop.RelativeResidual 0) (Stop.After 1000)).Run()
          holds result.Message (result.RelativeResidual < 1e-14 && result.Outcome <> Outcome.Inconsistent)
      }
      test "a function with an empty row or a null vector is found inconsistent" {
          let singular =
              [ [ 7.0; 10; 3; 7 ]; [ 10; 19; 12; 7 ]; [ 3; 12; 18; -6 ]; [ 7; 7; -6; 13 ] ]

          for rows, b in [ diagonal [ 2; 0 ], [ 5.0; 0.8 ]; singular, [ 0; 0; 0; 1 ] ] do
              let result =
                  LinearSystem.Of(matrix rows |> altered (fun _ v -> v), vec b) |> runTo 0

              equal Outcome.Inconsistent result.Outcome
              holds $"{result} is no worse than the start" (Double.IsFinite(result.X.Norm()) && result.RelativeResidual <= 1)
      }
      test "NaN and infinity in the data are refused by argument and index" {
          for bad in [ nan; infinity; -infinity ] do
              refused [ "row 2, column 1"; "entries" ] (fun () -> matrix [ [ 1; 0 ]; [ bad; 1 ] ])
              refused [ "'b'"; "index 1" ] (fun () -> system tridiagonal [ 1; bad; 1 ])
              refused [ "x₀"; "index 2" ] (fun () -> usual |> from (vec [ 1; 1; bad ]))
      }
      test "NaN from an operator in mid-run leaves the last finite x" {
          for bad in [ nan; infinity ] do
              let calls = ref 0

              let failing (v: Vec<float>) =
                  calls.Value <- calls.Value + 1
                  if calls.Value > 1 then vec [ 1; bad; 1 ] else usual.A * v

              let result =
                  LinearSystem.Of(LinearOperator.Of(3, Func<_, _> failing), vec rhs) |> runTo 1e-8

              ended Outcome.NonFinite 1 result
              near 1e-15 [ 4.0 / 3.0; -4.0 / 3.0; 8.0 / 3.0 ] result.X
      }
      test "a limit of k means k steps" {
          let within (steps: int) =
              ConjugateGradient.Solve(usual.A, usual.B, maxIterations = steps, preconditioner = Preconditioner.None usual.A)

          ended Outcome.IterationLimit 0 (within 0)
          equal (vec [ 0; 0; 0 ]) (within 0).X
          ended Outcome.IterationLimit 1 (within 1)
          near 1e-15 [ 4.0 / 3.0; -4.0 / 3.0; 8.0 / 3.0 ] (within 1).X
          ended Outcome.Converged 2 (within 2)
      }
      test "an indefinite preconditioner is named as the cause" {
          let result = usual |> using (matrix (diagonal [ 1; 1; -1 ])) |> runTo 1e-8
          equal (Outcome.BadPreconditioner, vec [ 0; 0; 0 ]) (result.Outcome, result.X)
      }
      test "Jacobi names the row of a zero diagonal" {
          refused [ "row 2" ] (fun () -> Preconditioner.Jacobi(matrix [ [ 2; 1 ]; [ 1; 0 ] ]))
      }
      test "odd sizes" {
          let empty = ConjugateGradient.Solve(system [] [])
          equal (Outcome.Converged, 0) (empty.Outcome, empty.X.Length)
          equal (vec [ 0.5 ]) (ConjugateGradient.Solve(system [ [ 4 ] ] [ 2 ])).X
          refused [ "2 entries"; "3" ] (fun () -> system tridiagonal [ 1; 2 ])
          refused [ "square"; "1 × 2" ] (fun () -> system [ [ 1; 2 ] ] [ 1 ])
      } ]

let private others =
    [ test "in float, a right-hand side whose square underflows or overflows is solved" {
          for scale in [ 1e-25; 1e25 ] do
              let system =
                  LinearSystem.Of(inSingle tridiagonal, singles (List.map ((*) scale) rhs))

              for result in [ runTo 1e-4 system; ConjugateGradient.Solve system ] do
                  holds result.Message result.Converged
                  near 1e-5 (List.map ((*) scale) solution) (Seq.map float result.X)
      }
      test "a tolerance out of reach stagnates near the solution, and soon" {
          let system = LinearSystem.Of(inSingle tridiagonal, singles [ 1; 0; 0 ])

          for result in [ runTo 1e-10 system; ConjugateGradient.Solve(system.A, system.B, 1e-10) ] do
              equal Outcome.Stagnated result.Outcome
              holds result.Message (result.Iterations < 50)
              near 1e-6 [ 5.0 / 18.0; -1.0 / 9.0; 1.0 / 18.0 ] (Seq.map float result.X)
      }
      test "states do not alias each other or the caller's arrays" {
          let entries, b = array2D tridiagonal, Array.ofList rhs

          let starts, columns, values =
              [| 0; 2; 5; 7 |], [| 0; 1; 0; 1; 2; 1; 2 |], [| 4.0; 1; 1; 3; 1; 1; 2 |]

          let matrices: LinearOperator<float> list =
              [ DenseMat.Of entries; SparseMat.FromCsr(3, 3, starts, columns, values) ]

          let runs =
              [ for a in matrices -> ConjugateGradient.Iterate(LinearSystem.Of(a, Vec.Of<float> b)).Until(Stop.After 2) ]

          let first = List.map List.ofSeq runs
          equal first (List.map List.ofSeq runs)
          entries[0, 0] <- 9
          b[0] <- 9
          values[0] <- 9
          columns[1] <- 2
          equal first (List.map List.ofSeq runs)

          for states in first do
              near
                  1e-15
                  ([ 0.0; 0; 0; 4.0 / 3.0; -4.0 / 3.0; 8.0 / 3.0 ] @ solution)
                  (Seq.collect (fun (s: LinearState<_>) -> s.X) states)
      }
      test "Jacobi names the row of a stored zero" {
          let stored =
              SparseMat.FromCsr(2, 2, [| 0; 2; 4 |], [| 0; 1; 0; 1 |], [| 2.0; 1; 1; 0 |])

          refused [ "row 2" ] (fun () -> Preconditioner.Jacobi stored)
      }
      test "Gram-Schmidt reports a dependent input" {
          let last =
              GramSchmidt.Conjugate(dense (diagonal [ 1; 1; 1 ]), List.map vec [ [ 1; 2; 2 ]; [ 3; 0; 3 ]; [ 4; 2; 5 ] ])

          equal [ vec [ 1; 2; 2 ]; vec [ 2; -2; 1 ] ] (List.ofSeq last.Directions)
          equal [ 2 ] (List.ofSeq last.DependentInputs)
      }
      test "Gram-Schmidt keeps nearly dependent inputs orthogonal" {
          let identity, e = dense (diagonal [ 1; 1; 1 ]), 2.0 ** -30

          let last =
              GramSchmidt.Conjugate(identity, List.map vec [ [ 1; e; 0 ]; [ 1; 0; e ]; [ 1; 0; 0 ] ])

          equal 3 last.Directions.Count
          Expect.isLessThan (Conjugacy.WorstPair(identity, last.Directions)).Cosine 1e-15 "The worst cosine"
      } ]

[<Tests>]
let tests =
    testList
        "Linear hard cases"
        [ testList "dense" (onMatrices dense)
          testList "sparse" (onMatrices sparse)
          yield! others ]
