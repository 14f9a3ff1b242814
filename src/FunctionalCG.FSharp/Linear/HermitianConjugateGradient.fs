namespace FunctionalCG.FSharp

open System.Numerics
open FunctionalCG

/// Immutable sparse complex matrices.
[<RequireQualifiedAccess>]
module ComplexMat =
    /// The matrix with these rows.
    let ofRows (rows: seq<#seq<Complex>>) : ComplexMat = ComplexMat.Of(array2D rows)

    /// The matrix with these entries, counted from 0. Entries at the same position add up.
    let ofTriplets (rows: int) (columns: int) (triplets: seq<int * int * Complex>) : ComplexMat =
        ComplexMat.FromTriplets(rows, columns, triplets |> Seq.map (fun (i, j, value) -> struct (i, j, value)))

    /// Reads a Matrix Market file. The triangle of a Hermitian file is mirrored with its conjugate.
    let read (path: string) : ComplexMat = MatrixMarket.ReadComplex path

    /// The product Av.
    let apply (a: ComplexMat) (vector: seq<Complex>) : Complex[] = a.Apply vector

/// Conjugate gradients for a Hermitian positive definite A. The states are those of the equivalent real system.
[<RequireQualifiedAccess>]
module HermitianConjugateGradient =
    /// State 0.
    let start (a: ComplexMat) (b: seq<Complex>) : LinearState<float> = HermitianConjugateGradient.Start(a, b)

    /// The next state. The given one is unchanged, and a state with an ending is its own successor.
    let step (state: LinearState<float>) : LinearState<float> = HermitianConjugateGradient.Step state

    /// The lazy sequence of states, from state 0.
    let iterate (a: ComplexMat) (b: seq<Complex>) : LinearIteration<float> =
        HermitianConjugateGradient.Iterate(a, b)

    /// A state's iterate, as complex numbers.
    let complexX (state: LinearState<float>) : Complex[] = EquivalentReal.ToComplex state.X

    /// Solves Ax = b with the default tolerance, limits and preconditioner.
    let solve (a: ComplexMat) (b: seq<Complex>) : ComplexResult = HermitianConjugateGradient.Solve(a, b)
