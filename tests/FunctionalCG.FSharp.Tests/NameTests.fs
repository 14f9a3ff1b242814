/// The names resolve with everything else open that a numerical program opens.
module FunctionalCG.Tests.NameTests

open Expecto
open System
open System.IO
open System.Linq
open System.Numerics
open FunctionalCG
open FunctionalCG.FSharp
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.LinearAlgebra.Double
open MathNet.Numerics.LinearAlgebra.Factorization
open MathNet.Numerics.LinearAlgebra.Solvers
open MathNet.Numerics.Optimization
open FunctionalCG.Tests.Examples

[<Tests>]
let tests =
    testList
        "names"
        [ test "the pipeline gives what the C# members give" {
              let b = Vec.Of(2.0, -2.0, 4.0)

              let piped =
                  LinearSystem.create a b
                  |> ConjugateGradient.iterate
                  |> Iteration.until (Stop.relativeResidual 1e-10 <|> Stop.after 500)
                  |> Iteration.run

              let called =
                  ConjugateGradient.Iterate(LinearSystem.Of(a, b)).Until(Stop.RelativeResidual 1e-10 ||| Stop.After 500).Run()

              expectSolved piped
              Expect.equal piped.X called.X "x"
          }

          test "the C# facades take their optional arguments" {
              let b = Vec.Of [| 2.0; -2.0; 4.0 |]
              expectSolved (ConjugateGradient.Solve(a, b))
              expectSolved (ConjugateGradient.Solve(a, b, tolerance = 1e-12, preconditioner = Preconditioner.Jacobi a))
              Expect.equal (ConjugateGradient.Solve(a, Vec.Ones 3, maxIterations = 1).Iterations) 1 "steps"
          }

          test "a Math.NET vector is a right-hand side" { expectSolved (ConjugateGradient.solve a (DenseVector.OfEnumerable b)) }

          test "Math.NET's matrices go in and come out" {
              let theirs = a.ToMathNet()
              expectSolved (ConjugateGradient.solve (theirs.ToOperator()) b)
              let x = theirs.SolveIterative((Vec.ofList b).ToMathNet(), ConjugateGradientSolver())
              Expect.isLessThan (Vec.norm (x.ToVec() - Vec.ofList [ 1.0; -2.0; 3.0 ])) 1e-12 "the error"
          }

          test "each preconditioner is the one that it names" {
              let setUps =
                  [ "none", Preconditioner.none
                    "jacobi", Preconditioner.jacobi
                    "ssor", Preconditioner.ssor 1.5
                    "ic", Preconditioner.incompleteCholesky
                    "amg", Preconditioner.multigrid
                    "amg", Preconditioner.multigridWith (NearNullSpace.ofVectors [ Vec.ofList [ 1.0; 1.0; 1.0 ] ]) ]

              for name, setUp in setUps do
                  let m = setUp system.A
                  Expect.equal m.Name name "the kind"
                  expectSolved (system |> LinearSystem.withPreconditioner m |> ConjugateGradient.solveSystem)

              Expect.equal ((Preconditioner.ssor 1.5 a).Apply system.B) (Preconditioner.Ssor(a, 1.5).Apply system.B) "ω"
          }

          test "names that others use for a namespace or a generic type still resolve" {
              Expect.equal LineSearch.exact LineSearch.Exact "Math.NET's namespace"
              Expect.equal (GramSchmidt.start a) (GramSchmidt.Start a) "Math.NET's factorisation"
              let early (progress: Progress) = progress.Iteration = 1
              Expect.equal (ConjugateGradient.solveUntil (Stop.whenProgress early) (chain 20)).Iterations 1 "System's Progress"
          }

          test "Seq and LINQ see the states" {
              let states = ConjugateGradient.iterate (chain 20)
              Expect.equal (states |> Seq.map _.Iteration |> Seq.take 3 |> List.ofSeq) [ 0; 1; 2 ] "Seq"
              Expect.equal (states.Skip(4).First().Iteration) 4 "LINQ"
          }

          test "files written through one surface are read through the other" {
              let folder = Directory.CreateTempSubdirectory()
              let path = Path.Combine(folder.FullName, "a.mtx.gz")

              try
                  MatrixMarket.write path a
                  Expect.equal (MatrixMarket.Read path |> SparseMat.toArray2D) (array2D rows) "sparse"
                  MatrixMarket.writeDense path (DenseMat.ofRows rows)
                  Expect.equal (MatrixMarket.read path |> SparseMat.toArray2D) (array2D rows) "dense"
                  MatrixMarket.writeVector path [ 0.1; Math.PI ]
                  Expect.equal (MatrixMarket.readVector path) (Vec.Of(0.1, Math.PI)) "vector"
                  use stream = File.OpenRead path
                  Expect.equal (MatrixMarket.readStream stream).Rows 2 "stream"
              finally
                  folder.Delete true
          } ]
