module FunctionalCG.Tests.LeastSquaresTests

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open FunctionalCG
open FunctionalCG.FSharp
open FunctionalCG.Tests.Checks

let private line = [ [ 1.0; 0.0 ]; [ 1.0; 1.0 ]; [ 1.0; 2.0 ] ]
let private fit = LeastSquaresProblem.ofRows line [ 1.0; 2.0; 2.0 ]
let private path = [ [ 1.0; -1.0; 0.0 ]; [ -1.0; 2.0; -1.0 ]; [ 0.0; -1.0; 1.0 ] ]

let private expectSolution (expected: float list) (problem: LeastSquaresProblem<float>) =
    let result = LeastSquares.solveProblem problem
    Expect.isTrue result.Converged result.Message
    expectNear 1e-7 expected result.X

let private asFunction (a: LinearOperator<float>) (transpose: LinearOperator<float>) =
    LinearOperator.Of(a.Rows, a.Columns, LinearMap(fun v r -> a.Apply(v, r)), LinearMap(fun v r -> transpose.Apply(v, r)))

/// Matrices of every shape and rank, as products of two small factors, with a right-hand side.
let private anyRank =
    gen {
        let! rows, columns, rank = Gen.choose (1, 7) |> Gen.three
        let! left = wholes -3 3 |> Gen.array2DOfDim rows rank
        let! right = wholes -3 3 |> Gen.array2DOfDim rank columns
        let! b = wholes -9 9 |> Gen.arrayOfLength rows
        return (CreateMatrix.DenseOfArray left * CreateMatrix.DenseOfArray right).ToArray(), b
    }

/// The solution of least norm, from the singular value decomposition.
let private bySvd (a: float[,]) (b: float[]) (damping: float) =
    let svd = (CreateMatrix.DenseOfArray a).Svd()

    let term k =
        let sigma = svd.S[k]

        svd.VT.Row k
        * (sigma * svd.U.Column(k).DotProduct(CreateVector.Dense b)
           / (sigma ** 2.0 + damping ** 2.0))

    [ 0 .. svd.S.Count - 1 ]
    |> List.filter (fun k -> svd.S[k] > 1e-9)
    |> List.fold (fun x k -> x + term k) (CreateVector.Dense<float>(Array2D.length2 a))

let private expectSvd (a: float[,]) (b: float[]) (damping: float) (x: Vec<float>) =
    let expected = Vec.ofSeq (bySvd a b damping)
    Expect.isLessThanOrEqual ((x - expected).Norm()) (1e-6 * (1.0 + expected.Norm())) $"{x} against {expected}"

let private sparse =
    let random = Random 6

    let triplets =
        [ for row in 0..5_999 do
              for _ in 1..4 -> struct (row, random.Next 2_500, random.NextDouble() - 0.5) ]

    LeastSquaresProblem.create (SparseMat.FromTriplets(6_000, 2_500, triplets)) (Seq.init 6_000 (float >> sin))

[<Tests>]
let hardCases =
    testList
        "least squares, hard cases"
        [ test "a residual that cannot be zero" {
              let result = LeastSquares.solveProblem fit
              expectSolution [ 7.0 / 6.0; 0.5 ] fit
              expectNear 1e-14 [ 1.0 / sqrt 6.0 ] [ result.ResidualNorm ]
              Expect.stringContains result.Message "normal residual" "which test held"
          }
          test "damping draws x towards zero, not towards the start" {
              let damped = LeastSquaresProblem.withDamping 1.0 fit
              expectSolution [ 0.8; 0.6 ] (LeastSquaresProblem.withInitialGuess [ 5.0; 5.0 ] damped)
          }
          test "a start that solves Ax = b does not solve the damped problem" {
              LeastSquaresProblem.ofRows [ [ 2.0 ] ] [ 10.0 ]
              |> LeastSquaresProblem.withDamping 4.0
              |> LeastSquaresProblem.withInitialGuess [ 5.0 ]
              |> expectSolution [ 1.0 ]
          }
          test "Aᵀb = 0" {
              for b in [ [ 0.0; 0.0; 0.0 ]; [ 1.0; -2.0; 1.0 ] ] do
                  let problem = LeastSquaresProblem.ofRows line b
                  expectSolution [ 0.0; 0.0 ] problem
                  Expect.equal (LeastSquares.solveProblem problem).Iterations 0 "steps"
          }
          test "rank-deficient" {
              let problem = LeastSquaresProblem.ofRows path [ 1.0; 0.0; 0.0 ]
              expectSolution [ 5.0 / 9.0; -1.0 / 9.0; -4.0 / 9.0 ] problem
              expectNear 1e-14 [ 1.0 / sqrt 3.0 ] [ (LeastSquares.solveProblem problem).ResidualNorm ]
          }
          test "square and nonsymmetric" {
              let problem = LeastSquaresProblem.ofRows [ [ 2.0; 3.0 ]; [ 0.0; 2.0 ] ] [ 8.0; 4.0 ]
              expectSolution [ 1.0; 2.0 ] problem
              Expect.stringContains (LeastSquares.solveProblem problem).Message "The relative residual is" "which test held"
          }
          test "data that fit to seven digits converge" {
              LeastSquaresProblem.ofRows line [ 0.1; 0.4000001; 0.7 ]
              |> expectSolution [ 0.1 + 1e-7 / 3.0; 0.3 ]
          }
          test "a column in tiny units is fitted too" {
              let problem =
                  LeastSquaresProblem.ofRows [ for row in line -> [ row[0]; 1e-10 * row[1] ] ] fit.B

              expectSolution [ 7.0 / 6.0; 0.5e10 ] (LeastSquaresProblem.withScaledColumns problem)
              expectSolution [ 7.0 / 6.0; 0.5e10 ] problem
          }
          test "scales whose squares leave the range of double" {
              for ofA, ofB in
                  [ 1.0, 1e200
                    1.0, 1e-200
                    1e150, 1.0
                    1e-150, 1.0
                    1e200, 1e200
                    1e-200, 1e-200 ] do
                  let a = DenseMat.ofRows (List.map (List.map ((*) ofA)) line)

                  for a in [ a :> LinearOperator<float>; asFunction a (a.Transpose()) ] do
                      let problem = LeastSquaresProblem.create a (ofB * fit.B)
                      expectSolution [ ofB / ofA * 7.0 / 6.0; ofB / ofA / 2.0 ] problem
                      expectSolution [ ofB / ofA * 0.8; ofB / ofA * 0.6 ] (LeastSquaresProblem.withDamping ofA problem)
          }
          test "float" {
              let result =
                  LeastSquares.solve (DenseMat.ofRows (List.map (List.map float32) line)) [ 1e-25f; 2e-25f; 2e-25f ]

              Expect.isTrue result.Converged result.Message
              expectNear 1e-5 [ 7e-25 / 6.0; 0.5e-25 ] (Seq.map float result.X)
          }
          test "a drifted recurrence is not believed" {
              expectSolution [ 7.0 / 6.0; 0.5 ] (LeastSquaresProblem.withInitialGuess [ 1e13 / 3.0; -1e13 / 7.0 ] fit)
          }
          test "empty and zero matrices" {
              for rows, columns in [ 0, 0; 0, 2; 2, 0; 2, 3 ] do
                  LeastSquaresProblem.create (SparseMat.FromTriplets<float>(rows, columns, [])) (Vec.Ones rows)
                  |> expectSolution (List.replicate columns 0.0)
          }
          test "NaN from an operator ends at the last finite x" {
              let broken = ref false

              let apply =
                  LinearMap<float>(fun v r -> if broken.Value then r.Fill nan else fit.A.Apply(v, r))

              let a =
                  LinearOperator.Of(3, 2, apply, LinearMap(fun v r -> fit.A.Transpose().Apply(v, r)))

              let result =
                  LeastSquares.iterate (LeastSquaresProblem.create a fit.B)
                  |> Iteration.onProgress (fun progress -> broken.Value <- progress.Iteration = 1)
                  |> Iteration.run

              Expect.equal (result.Outcome, result.Iterations) (Outcome.NonFinite, 1) result.Message
              Expect.all result.X Double.IsFinite "x"
          }
          test "a caller's mistakes" {
              let skew = DenseMat.ofRows [ [ 2.0; 3.0 ]; [ 0.0; 2.0 ] ]
              expectRefused "2 entries" (fun () -> LeastSquaresProblem.ofRows line [ 1.0; 2.0 ])
              expectRefused "row 2" (fun () -> LeastSquaresProblem.ofRows line [ 1.0; nan; 2.0 ])
              expectRefused "damping" (fun () -> LeastSquaresProblem.withDamping -1.0 fit)
              expectRefused "no transpose" (fun () -> LeastSquares.solve (LinearOperator.ofFunction 2 id) [ 1.0; 2.0 ])
              expectRefused "each other's transposes" (fun () -> LeastSquares.solve (asFunction skew skew) [ 1.0; 2.0 ])
          } ]

[<Tests>]
let properties =
    testList
        "least squares"
        [ forAll "gives the solution of least norm, for every shape and rank" anyRank (fun (a, b) ->
              let result = LeastSquares.solve (SparseMat.Of a) b
              Expect.isTrue result.Converged result.Message
              expectSvd a b 0.0 result.X)

          forAll "a tolerance out of reach keeps that solution" anyRank (fun (a, b) ->
              let result = LeastSquares.Solve(DenseMat.Of a, Vec.ofSeq b, 0.0)
              Expect.contains [ Outcome.Converged; Outcome.Stagnated ] result.Outcome result.Message
              expectSvd a b 0.0 result.X)

          forAll "scaling and a function leave a damped solution as it is" anyRank (fun (a, b) ->
              let matrix = DenseMat.Of a

              let result =
                  LeastSquaresProblem.create (asFunction matrix (matrix.Transpose())) b
                  |> LeastSquaresProblem.withDamping 2.0
                  |> LeastSquaresProblem.withScaledColumns
                  |> LeastSquares.solveProblem

              Expect.isTrue result.Converged result.Message
              expectSvd a b 2.0 result.X)

          forAll "in exact arithmetic, Aᵀr = 0 within min(m, n) steps" anyRank (fun (a, b) ->
              let exact (entry: float) = Rational.op_Implicit (int entry)
              let matrix, b = DenseMat.Of(Array2D.map exact a), Vec.ofSeq (Seq.map exact b)

              let result =
                  LeastSquaresProblem.create matrix b |> LeastSquares.iterate |> Iteration.run

              Expect.isTrue result.Converged result.Message
              Expect.isLessThanOrEqual result.Iterations (min matrix.Rows matrix.Columns) "steps"
              Expect.all (matrix.Transpose() * (b - matrix * result.X)) ((=) (exact 0.0)) "the gradient")

          test "running, enumerating, stepping and resuming give the same bits" {
              let states = LeastSquares.iterate sparse |> Iteration.until (Stop.after 12)
              let kept = List.ofSeq states

              let stepped =
                  List.scan (fun state _ -> LeastSquares.step state) (LeastSquares.start sparse) [ 1..12 ]

              let resumed =
                  LeastSquares.resume kept[5] |> Iteration.until (Stop.after 7) |> Iteration.run

              Expect.equal resumed.X kept[12].X "resumed"
              Expect.equal (Iteration.run states).X kept[12].X "run"
              Expect.equal kept stepped "stepped"
          }
          test "a large tall matrix, whose transpose is never built" {
              let random = Random 6

              let entry _ =
                  struct (random.Next 70_001, random.Next 1_500, random.NextDouble() - 0.5)

              let a, b =
                  SparseMat.FromTriplets(70_001, 1_500, Array.init 300_000 entry), Vec.Generate(70_001, float >> sin)

              let result =
                  LeastSquaresProblem.create a b
                  |> LeastSquaresProblem.withScaledColumns
                  |> LeastSquares.iterate
                  |> Iteration.until (Stop.normalResidual 1e-8)
                  |> Iteration.run

              let columns = a.Triplets() |> Seq.groupBy (fun (struct (_, j, _)) -> j) |> dict

              let columnNorm j =
                  columns[j] |> Seq.sumBy (fun (struct (_, _, v)) -> v * v) |> sqrt

              let r = b - a * result.X

              let cosines =
                  a.Transpose() * r
                  |> Seq.mapi (fun j s -> s / columnNorm j / r.Norm())
                  |> Vec.ofSeq

              Expect.isTrue result.Converged result.Message
              expectNear 1e-5 [ cosines.Norm() ] [ result.NormalResidual ]
          }
          test "a tall matrix with scattered columns, for which no layout is built" {
              let random = Random 6

              let entry k =
                  struct (k / 2, (if k < 140_000 then k / 2 else random.Next 70_000), 1.0 + random.NextDouble())

              let a, x =
                  SparseMat.FromTriplets(280_001, 70_000, Array.init 560_000 entry), Vec.Generate(70_000, float >> sin)

              let result = LeastSquares.solve a (a * x)
              Expect.isTrue result.Converged result.Message
              Expect.isLessThan ((result.X - x).Norm()) (1e-7 * x.Norm()) "the error"
              expectNear 1e-9 [ (a * x - a * result.X).Norm() ] [ result.ResidualNorm ]
          }
          test "a state's α, direction and residual are in the problem's units" {
              let problem =
                  LeastSquaresProblem.ofRows (List.map (List.map ((*) 1e30)) line) (1e-40 * fit.B)

              for problem in [ problem; LeastSquaresProblem.withScaledColumns problem ] do
                  let first = LeastSquares.start problem
                  let second = LeastSquares.step first
                  expectNear 1e-14 second.X (second.Alpha * first.Direction)
                  expectNear 1e-13 (problem.B - problem.A * second.X) second.Residual
                  expectNear 1e-12 [ (problem.A.Transpose() * second.Residual).Norm() ] [ second.GradientNorm ]
          }
          test "scaling the columns undoes their units" {
              let inUnits =
                  SparseMat.FromTriplets(50, 50, [ for j in 0..49 -> struct (j, j, 1.3 ** float j) ])

              let problem = LeastSquaresProblem.create inUnits (Vec.Ones 50)
              Expect.equal (LeastSquares.solveProblem (LeastSquaresProblem.withScaledColumns problem)).Iterations 1 "steps"
          } ]

[<Tests>]
let publicData =
    testList
        "least squares on public matrices"
        [ for name, rhs, normOfX, normOfR in
              [ "illc1033.mtx.gz", Some "illc1033_rhs1.mtx.gz", 10302.315, 0.75215787
                "ash219.mtx", None, 4.6097722, 0.0
                "west0067.mtx", None, 26.368386, 0.0
                "jpwh_991.mtx", None, 251.08582, 0.0 ] ->
              test name {
                  let a = MatrixMarket.Read(Repository.data $"other/{name}")

                  let b =
                      match rhs with
                      | Some file -> MatrixMarket.ReadVector(Repository.data $"other/{file}")
                      | None -> Vec.Ones a.Rows

                  let result = LeastSquares.solve a b
                  Expect.isTrue result.Converged result.Message
                  expectNear 1e-6 [ normOfX ] [ result.X.Norm() ]
                  Expect.isLessThanOrEqual (abs (result.ResidualNorm - normOfR)) (1e-8 * b.Norm()) "‖r‖"
              } ]
