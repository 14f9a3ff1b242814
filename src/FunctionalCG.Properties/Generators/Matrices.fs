/// Generators of matrices over double, float or Rational. A matrix shrinks by losing rows and digits, and keeps its kind:
/// one that is symmetric positive definite stays so.
[<RequireQualifiedAccess>]
module FunctionalCG.Properties.Matrices

open System
open System.Numerics
open FsCheck
open FsCheck.FSharp
open FunctionalCG

[<Literal>]
let private MostExactRows = 6

[<Literal>]
let private MostDenseRows = 12

let internal ofDraw (draw: Random -> SparseMat<'T>) : Arbitrary<SparseMat<'T>> =
    Arb.fromGenShrink (Draw.generator draw, Shrink.matrix)

let private exact (least: int) (draw: int -> Random -> SparseMat<'T>) : Arbitrary<SparseMat<'T>> =
    ofDraw (fun random -> draw (max least (Draw.size MostExactRows random)) random)

let private requireCondition<'T> (argument: string) (condition: float) : unit =
    let most = 0.01 / max Scalar.epsilon<'T> Scalar.epsilon<float>

    if not (condition >= 1.0 && condition <= most) then
        let range = FormattableString.Invariant $"from 1 to {most:G2}"
        invalidArg argument $"Over {Scalar.name<'T>} the condition number must be {range}, or rounding could spoil it."

let private spectral (least: int) (condition: float) (spectrum: int -> float -> Random -> float[]) : Arbitrary<SparseMat<'T>> =
    requireCondition<'T> (nameof condition) condition

    ofDraw (fun random ->
        DenseDraw.withSpectrum (spectrum (Draw.between (max 2 least) MostDenseRows random) condition random) random)

let private counted (count: int) : int =
    ArgumentOutOfRangeException.ThrowIfLessThan(count, 1, nameof count)
    ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MostDenseRows, nameof count)
    count

let private sparse (maxRows: int) (draw: int -> Random -> SparseMat<'T>) : Arbitrary<SparseMat<'T>> =
    ArgumentOutOfRangeException.ThrowIfLessThan(maxRows, 2, nameof maxRows)
    ofDraw (fun random -> draw (SparseDraw.size maxRows random) random)

/// Positive definite, with small whole numbers and up to 6 rows.
[<CompiledName "WholeNumbers">]
let wholeNumbers<'T when 'T :> INumber<'T>> () : Arbitrary<SparseMat<'T>> = exact 1 DenseDraw.integer

/// Positive definite, with small fractions and up to 6 rows.
[<CompiledName "Fractions">]
let fractions () : Arbitrary<SparseMat<Rational>> = exact 1 DenseDraw.fractions

/// Positive definite, with these eigenvalues up to rounding, and random eigenvectors.
[<CompiledName "WithSpectrum">]
let withSpectrum<'T when 'T :> INumber<'T>> (eigenvalues: float seq) : Arbitrary<SparseMat<'T>> =
    let spectrum = Array.ofSeq eigenvalues

    if
        spectrum.Length = 0
        || not (Array.forall (fun value -> value > 0.0 && Double.IsFinite value) spectrum)
    then
        invalidArg (nameof eigenvalues) "There must be at least one eigenvalue, and each must be positive and finite."

    requireCondition<'T> (nameof eigenvalues) (Array.max spectrum / Array.min spectrum)
    ofDraw (DenseDraw.withSpectrum spectrum)

/// Positive definite, with this condition number and 2 to 12 rows.
[<CompiledName "Conditioned">]
let conditioned<'T when 'T :> INumber<'T>> (condition: float) : Arbitrary<SparseMat<'T>> = spectral 2 condition Spectra.scattered

/// Positive definite, with this many distinct eigenvalues, from 1 up to the condition number.
[<CompiledName "DistinctEigenvalues">]
let distinctEigenvalues<'T when 'T :> INumber<'T>> (count: int) (condition: float) : Arbitrary<SparseMat<'T>> =
    spectral (counted count) condition (Spectra.repeated count)

/// Positive definite, with eigenvalues in this many narrow clusters, from 1 up to the condition number.
[<CompiledName "Clustered">]
let clustered<'T when 'T :> INumber<'T>> (count: int) (condition: float) : Arbitrary<SparseMat<'T>> =
    spectral (counted count) condition (Spectra.clustered count)

/// Positive definite, with this condition number because of one eigenvalue far above or below the rest.
[<CompiledName "WithOutlier">]
let withOutlier<'T when 'T :> INumber<'T>> (condition: float) : Arbitrary<SparseMat<'T>> =
    spectral 3 condition Spectra.withOutlier

/// Sparse and strictly diagonally dominant, with entries of both signs. Each decade of size is as likely as the next.
[<CompiledName "DiagonallyDominant">]
let diagonallyDominant<'T when 'T :> INumber<'T>> (maxRows: int) : Arbitrary<SparseMat<'T>> =
    sparse maxRows SparseDraw.diagonallyDominant

/// The Laplacians of connected weighted graphs, with at least one node tied to the ground.
[<CompiledName "GroundedLaplacians">]
let groundedLaplacians<'T when 'T :> INumber<'T>> (maxRows: int) : Arbitrary<SparseMat<'T>> =
    sparse maxRows SparseDraw.groundedLaplacian

/// Diffusion with varying coefficients, on grids of one to three dimensions.
[<CompiledName "Stencils">]
let stencils<'T when 'T :> INumber<'T>> (maxRows: int) : Arbitrary<SparseMat<'T>> = sparse maxRows SparseDraw.stencil

/// Systems of equations on grids, in blocks of 2 to 6 unknowns. Some are shuffled, and some lack single unknowns.
[<CompiledName "Blocks">]
let blocks<'T when 'T :> INumber<'T>> (maxRows: int) : Arbitrary<SparseMat<'T>> = sparse maxRows BlockDraw.blocks

/// The stiffness matrices of trusses in the plane and in space, held at one face. Some are shuffled, and some are on rollers.
[<CompiledName "Elasticity">]
let elasticity<'T when 'T :> INumber<'T>> (maxRows: int) : Arbitrary<SparseMat<'T>> = sparse maxRows BlockDraw.elasticity

/// The given matrices, with each row and its column scaled by a power of two: up to 2^±20, or 2^±8 for float.
[<CompiledName "BadlyScaled">]
let badlyScaled<'T when 'T :> INumber<'T>> (matrices: Arbitrary<SparseMat<'T>>) : Arbitrary<SparseMat<'T>> =
    ArgumentNullException.ThrowIfNull(matrices, nameof matrices)
    Arb.fromGenShrink (matrices.Generator |> Gen.bind (SparseDraw.badlyScaled >> Draw.generator), Shrink.matrix)

/// A near miss: symmetric and positive semidefinite, but exactly singular.
[<CompiledName "Semidefinite">]
let semidefinite<'T when 'T :> INumber<'T>> () : Arbitrary<SparseMat<'T>> = exact 2 DenseDraw.semidefinite

/// A near miss: symmetric, with one negative eigenvalue.
[<CompiledName "Indefinite">]
let indefinite<'T when 'T :> INumber<'T>> () : Arbitrary<SparseMat<'T>> = exact 2 DenseDraw.indefinite

/// A near miss: positive definite but for one entry, which differs from its mirror image.
[<CompiledName "Nonsymmetric">]
let nonsymmetric<'T when 'T :> INumber<'T>> () : Arbitrary<SparseMat<'T>> = exact 2 DenseDraw.nonsymmetric
