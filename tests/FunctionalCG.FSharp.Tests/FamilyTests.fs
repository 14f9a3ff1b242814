/// The modules of the methods that go beyond one positive definite system.
module FunctionalCG.Tests.FamilyTests

open System.Numerics
open Expecto
open FunctionalCG
open FunctionalCG.FSharp
open FunctionalCG.Tests.Examples

let private solution = Vec.ofList [ 1.0; -2.0; 3.0 ]

let private indefinite =
    SparseMat.ofRows [ [ 1.0; 2.0; 0.0 ]; [ 2.0; -1.0; 1.0 ]; [ 0.0; 1.0; 0.0 ] ]

let private nonsymmetric =
    SparseMat.ofRows [ [ 4.0; 1.0; 0.0 ]; [ -2.0; 3.0; 1.0 ]; [ 1.0; 0.0; 2.0 ] ]

let private hermitian =
    ComplexMat.ofRows [ [ Complex(2, 0); Complex(0, 1) ]; [ Complex(0, -1); Complex(3, 0) ] ]

let private complexSolution = [| Complex(1, 2); Complex(-3, 1) |]

let private expectComplexSolution (x: seq<Complex>) =
    Expect.isLessThan
        (Seq.map2 (fun (u: Complex) (v: Complex) -> Complex.Abs(u - v)) x complexSolution
         |> Seq.max)
        1e-7
        "the error"

[<Tests>]
let tests =
    testList
        "the family"
        [ for name, start, step, iterate, resume in
              [ "MINRES", Minres.start, Minres.step, Minres.iterate, Minres.resume
                "BiCGStab", BiCGStab.start, BiCGStab.step, BiCGStab.iterate, BiCGStab.resume
                "flexible CG",
                FlexibleConjugateGradient.start,
                FlexibleConjugateGradient.step,
                FlexibleConjugateGradient.iterate,
                FlexibleConjugateGradient.resume ] do
              test $"{name} steps, iterates and resumes alike, and ends exactly" {
                  let first: LinearState<Rational> = step (start exact)
                  Expect.equal (Seq.item 2 (iterate exact)).X (step first).X "iterate"
                  Expect.equal (Seq.item 1 (resume first)).X (step first).X "resume"
                  Expect.equal (Vec.toList (Seq.last (iterate exact)).X) [ 1Q; 0Q; 0Q ] "the solution"
              }

          for name, matrix, solve, solveSystem, solveUntil in
              [ "MINRES", indefinite, Minres.solve, Minres.solveSystem, Minres.solveUntil
                "BiCGStab", nonsymmetric, BiCGStab.solve, BiCGStab.solveSystem, BiCGStab.solveUntil
                "flexible CG",
                a,
                FlexibleConjugateGradient.solve,
                FlexibleConjugateGradient.solveSystem,
                FlexibleConjugateGradient.solveUntil ] do
              test $"{name} solves its kind of system" {
                  let own = LinearSystem.general matrix (matrix * solution)
                  expectSolved (solve own.A (own.B: seq<float>))
                  expectSolved (solveSystem own)
                  Expect.equal (solveUntil (Stop.after 0) own).Outcome Outcome.IterationLimit "the criterion is used"
              }

          test "block CG solves each column, from its start" {
              let columns = [ [ 3Q; 0Q; 1Q ]; [ 1Q; 2Q; 3Q ] ]
              let expected = [ [ 1Q; 0Q; 0Q ]; [ 0Q; 0Q; 1Q ] ]
              let block = BlockSystem.create exact.A columns
              let first = BlockConjugateGradient.start block |> BlockConjugateGradient.step

              let lists (result: BlockResult<Rational>) = [ for x in result.X -> Vec.toList x ]

              Expect.equal (lists (BlockConjugateGradient.solve exact.A columns)) expected "solve"
              Expect.equal (BlockConjugateGradient.resume first |> Iteration.run |> lists) expected "resume"

              let atSolution =
                  block
                  |> BlockSystem.withPreconditioner (Preconditioner.jacobi exact.A)
                  |> BlockSystem.withInitialGuess expected
                  |> BlockConjugateGradient.iterate
                  |> Iteration.run

              Expect.equal (atSolution.Converged, atSolution.Iterations) (true, 0) "the start is used"
          }

          test "every method solves a complex system" {
              let right = ComplexMat.apply hermitian complexSolution

              for solve in [ HermitianConjugateGradient.solve; Minres.solveComplex; BiCGStab.solveComplex ] do
                  expectComplexSolution (solve hermitian right).X

              let second =
                  HermitianConjugateGradient.start hermitian right
                  |> HermitianConjugateGradient.step
                  |> HermitianConjugateGradient.step

              expectComplexSolution (HermitianConjugateGradient.complexX second)
              Expect.equal (HermitianConjugateGradient.iterate hermitian right |> Seq.item 2).X second.X "iterate"
          } ]
