module FunctionalCG.Tests.PreparedSolverTests

open Expecto
open FunctionalCG
open FunctionalCG.FSharp

let private path =
    SparseMat.Of(array2D [ [ 1.0; -1; 0 ]; [ -1; 2; -1 ]; [ 0; -1; 1 ] ])

let private near (expected: float list) (actual: float seq) =
    Expect.isLessThan ((Vec.ofSeq expected - Vec.ofSeq actual).Norm()) 1e-10 $"%A{actual}"

[<Tests>]
let tests =
    testList
        "Assembled systems and repeated solves"
        [ test "a prepared solver serves lists, arrays and new matrices" {
              let a = path + SparseMat.Identity 3
              let solver = ConjugateGradient.prepare a
              near [ 1; 1; 1 ] (solver |> PreparedSolver.solve [ 1.0; 1; 1 ]).X
              Expect.equal (solver |> PreparedSolver.solveFrom [ 1.0; 1; 1 ] [ 1.0; 1; 1 ]).Iterations 0 "The start is used"

              let x = Array.zeroCreate 3

              let doubled =
                  ConjugateGradient.prepareFor 5 a |> PreparedSolver.withMatrix (2.0 * a)

              Expect.equal (doubled |> PreparedSolver.solveInPlace [| 4.0; 4; 4 |] x) Outcome.Converged "The outcome"
              near [ 2; 2; 2 ] x
          }
          test "the methods take arrays and named options as they do in C#" {
              let solver =
                  ConjugateGradient.Prepare(path, fixedUnknowns = [ 0; 2 ], tolerance = 1e-12)

              let x = [| 1.0; 0; 3 |]
              Expect.equal (solver.SolveInPlace([| 0.0; 1; 0 |], x)) Outcome.Converged "The outcome"
              near [ 1; 2.5; 3 ] x
          }
          test "unknowns can be fixed, and a null space declared" {
              let system = LinearSystem.create path [ 0.0; 1; 0 ]

              let held =
                  system |> LinearSystem.fix [ 0, 1.0; 2, 3.0 ] |> ConjugateGradient.solveSystem

              near [ 1; 2.5; 3 ] held.X
              near [ -1.5; 0; 0.5 ] held.Reactions

              let floating =
                  system
                  |> LinearSystem.withNullSpace [ [ 1.0; 1; 1 ] ]
                  |> ConjugateGradient.solveUntil (Stop.scaledResidual 1e-12)

              near [ -1.0 / 9.0; 2.0 / 9.0; -1.0 / 9.0 ] floating.X
          }
          test "a triangle is mirrored" {
              let upper = SparseMat.Of(array2D [ [ 1.0; -1; 0 ]; [ 0; 2; -1 ]; [ 0; 0; 1 ] ])
              Expect.equal ((SparseMat.ofTriangle upper).ToArray()) (path.ToArray()) "The entries"
          } ]
