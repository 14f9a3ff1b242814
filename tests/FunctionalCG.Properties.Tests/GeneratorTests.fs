/// The generators give what they promise, as judged by Math.NET, and so do their shrinkers.
module FunctionalCG.Properties.Tests.GeneratorTests

open System
open System.Numerics
open Expecto
open FsCheck
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open FunctionalCG
open FunctionalCG.Properties

let private sample (count: int) (cases: Arbitrary<'Value>) : 'Value[] =
    Gen.sampleWithSeed (Rnd 7UL) 10 count cases.Generator

let private entries<'T when 'T :> INumber<'T>> (a: SparseMat<'T>) : Matrix<float> =
    Matrix<float>.Build.DenseOfArray(a.ToArray() |> Array2D.map Double.CreateChecked)

let private eigenvalues (a: Matrix<float>) : float[] =
    [| for value in a.Evd(Symmetricity.Symmetric).EigenValues -> value.Real |]
    |> Array.sort

let private spectrum (a: SparseMat<float>) : float[] = eigenvalues (entries a)

/// Judged with a unit diagonal, which bad scaling does not harm.
let private kind (a: SparseMat<'T>) : string =
    let m = entries a

    let root i =
        if m[i, i] = 0.0 then 1.0 else sqrt (abs m[i, i])

    let least () =
        (eigenvalues (m.MapIndexed(fun i j entry -> entry / root i / root j)))[0]

    if not (m.IsSymmetric()) then "nonsymmetric"
    elif least () > 1e-13 then "definite"
    elif least () > -1e-13 then "semidefinite"
    else "indefinite"

/// Takes one of the smaller cases after another, as a law that fails now and then would.
let private descent (cases: Arbitrary<'Value>) (start: 'Value) : 'Value list =
    let next (case: 'Value, k: int) =
        cases.Shrinker case
        |> Seq.truncate (1 + k % 5)
        |> Seq.tryLast
        |> Option.map (fun smaller -> smaller, (smaller, k + 1))

    start :: List.unfold next (start, 0)

let private family (name: string) (expected: string) (mostRows: int) (matrices: Arbitrary<SparseMat<'T>>) : Test =
    testCase $"{name} are {expected}, of many sizes, and stay so as they shrink" (fun () ->
        let drawn = sample 60 matrices
        let rows = drawn |> Array.map _.Rows
        Expect.all drawn (fun a -> kind a = expected) "The kind"
        Expect.isTrue (Array.max rows <= mostRows && Array.max rows > mostRows / 2) $"The sizes reach up to {mostRows}"
        Expect.isGreaterThanOrEqual (Array.distinct rows).Length 5 "The number of sizes"
        Expect.isLessThan (rows |> Array.filter ((=) 1)).Length 6 "Few are 1 × 1"

        for path in drawn[..4] |> Array.map (descent matrices) do
            let last = entries (List.last path)
            Expect.all path (fun a -> kind a = expected) "The kind of every smaller matrix"
            Expect.isTrue (last.RowCount <= 4 && last.InfinityNorm() < 1000.0) $"The end is small and plain: {last}")

let private families =
    [ family "whole numbers" "definite" 6 (Matrices.wholeNumbers<Rational>())
      family "fractions" "definite" 6 (Matrices.fractions ())
      family "conditioned doubles" "definite" 12 (Matrices.conditioned<float> 1e10)
      family "conditioned floats" "definite" 12 (Matrices.conditioned<float32> 1e4)
      family "dominant matrices" "definite" 40 (Matrices.diagonallyDominant<float> 40)
      family "Laplacians" "definite" 40 (Matrices.groundedLaplacians<float> 40)
      family "blocks" "definite" 40 (Matrices.blocks<float> 40)
      family "elasticity" "definite" 40 (Matrices.elasticity<float> 40)
      family "stencils" "definite" 40 (Matrices.stencils<float> 40)
      family "badly scaled matrices" "definite" 12 (Matrices.badlyScaled (Matrices.conditioned<float> 100.0))
      family "singular matrices" "semidefinite" 6 (Matrices.semidefinite<float>())
      family "saddles" "indefinite" 6 (Matrices.indefinite<float>())
      family "lopsided matrices" "nonsymmetric" 6 (Matrices.nonsymmetric<float>()) ]

let private groups (gap: float) (values: float[]) : int =
    1
    + (Array.pairwise values
       |> Array.filter (fun (low, high) -> high > low * (1.0 + gap)))
        .Length

let private spectra =
    let each (matrices: Arbitrary<SparseMat<float>>) (check: float[] -> bool) =
        for values in sample 30 matrices |> Array.map spectrum do
            Expect.isTrue (abs (Array.last values / values[0] / 1e4 - 1.0) < 1e-9 && check values) $"%A{values}"

    [ test "spectra are as asked" {
          each (Matrices.withSpectrum [ 3e4; 3.0; 50.0 ]) (fun values -> abs (values[1] - 50.0) < 1e-9)
          each (Matrices.conditioned 1e4) (fun values -> groups 1e-9 values = values.Length)
          each (Matrices.distinctEigenvalues 3 1e4) (fun values -> groups 1e-9 values = 3)
          each (Matrices.clustered 3 1e4) (fun values -> groups 1e-2 values = 3)
          each (Matrices.withOutlier 1e4) (fun v -> v[v.Length - 2] <= 2.0001 || v[1] >= 4999.0)
      }
      test "eigenvectors are not the axes" {
          Expect.all (sample 30 (Matrices.conditioned<float> 10.0)) (fun a -> a.NonZeros = a.Rows * a.Rows) "They are full"
      }
      test "bad scaling spreads the diagonal over many decades" {
          let spread (a: SparseMat<float>) =
              Seq.max (a.Diagonal()) / Seq.min (a.Diagonal())

          Expect.isGreaterThan
              (sample 30 (Matrices.badlyScaled (Matrices.stencils 40))
               |> Array.map spread
               |> Array.sort).[15]
              1e9
              ""
      }
      test "what a scalar cannot hold is refused" {
          for make in
              [ fun () -> box (Matrices.conditioned<float32> 1e7)
                fun () -> box (Matrices.conditioned<float> 0.5)
                fun () -> box (Matrices.conditioned<float> nan)
                fun () -> box (Matrices.withSpectrum<float> [ 1.0; 0.0 ])
                fun () -> box (Matrices.withSpectrum<float> [ 1.0; 1e20 ])
                fun () -> box (Matrices.clustered<float> 13 10.0)
                fun () -> box (Matrices.stencils<float> 1) ] do
              Expect.throwsC (make >> ignore) (fun error -> Expect.isTrue (error :? ArgumentException) $"{error}")
      } ]

let private others =
    [ test "large sparse matrices reach the threads and every layout" {
          let drawn =
              [| for matrices in [ Matrices.stencils<float>; Matrices.diagonallyDominant ] do
                     yield! sample 30 (matrices 100_000) |]

          let layouts =
              drawn
              |> Array.map (fun a -> a.Layout.GetType().Name.Split('`')[0])
              |> Set.ofArray

          Expect.equal layouts (set [ "Csr"; "DiagonalLayout"; "SlicedLayout" ]) "The layouts"
          Expect.exists drawn (fun a -> a.Rows > 16 * Kernels.Blocks.Size) "Enough rows to share"
      }
      test "problems have their solution, and starts of every kind, also as they shrink" {
          let problems = Problems.preconditioned (Matrices.fractions ())
          let drawn = sample 40 problems

          for p in Seq.append drawn (Seq.collect (descent problems) drawn[..3]) do
              Expect.equal (p.Matrix.Apply p.Solution, p.Start, kind p.Matrix) (p.System.B, p.System.InitialGuess, "definite") ""

          Expect.all drawn (fun p -> not (isNull p.System.Preconditioner)) "Each has a preconditioner"
          Expect.exists drawn (fun p -> p.Start.Norm() = 0.0) "From zero"
          Expect.exists drawn (fun p -> p.Start.Norm() > 5.0 * p.Solution.Norm()) "From afar"
      }
      test "a problem knows its condition number" {
          for p in sample 20 (Problems.ofMatrices (Matrices.clustered<float> 2 1e6)) do
              Expect.floatClose Accuracy.medium p.Condition 1e6 ""
      }
      test "no law about solvers is proved on trivial matrices" {
          let exact = SolverLaw.forSolver (Gallery.conjugateGradient<Rational> Gallery.Sound)
          let rounded = SolverLaw.forSolver (Gallery.conjugateGradient<float> Gallery.Sound)

          for law in SolverLaws.ofConjugateGradient do
              for applied in [ exact law; rounded law ] do
                  let report = Law.verify 40 1L applied
                  let spread = $"{applied}: {report.Sizes} rows, κ {report.Conditions}"
                  Expect.isTrue (report.Sizes.Median >= 3.0 && report.Sizes.Greatest >= 6.0) spread
                  Expect.isTrue (report.Conditions.Median >= 2.0 && report.Conditions.Greatest >= 50.0) spread
      } ]

[<Tests>]
let tests = testList "Generators" (families @ spectra @ others)
