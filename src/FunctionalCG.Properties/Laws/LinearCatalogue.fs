/// The linear laws, applied to the library's own methods.
module internal FunctionalCG.Properties.LinearCatalogue

open System
open System.Collections.Generic
open System.Numerics
open FunctionalCG

let private about (method: string) (iterate: LinearSystem<'T> -> #seq<LinearState<'T>>) (law: SolverLaw) : Law =
    law.About method |> SolverLaw.forPreconditioned (iterate >> Seq.map _.X)

let private overUnitVectors<'T when 'T :> INumber<'T>> (system: LinearSystem<'T>) : LinearState<'T> seq =
    let units =
        Seq.init system.Size (fun k -> Vec.Generate(system.Size, fun i -> if i = k then 'T.One else 'T.Zero))

    ConjugateDirections.Iterate(system, GramSchmidt.Directions(system.A, units))

/// Far enough that rᵀr and dᵀAd leave the scalar's range, unless the method rescales.
let private extremeScaling: SolverLaw =
    let claims =
        { new ITrialClaims with
            member _.Of(trial: Trial<'T>) =
                let far = if Scalar.isSingle<'T> then 70 else 700
                Invariances.scaling [ 0, far; 0, -far; far, far; -far, -far ] trial }

    SolverLaw("extreme scaling", "Scaling is exact also where squares overflow or underflow.", OneStep, claims)

let private methods<'T when 'T :> INumber<'T>> () : Law list =
    let conjugate (q: LinearOperator<'T>) (inputs: IReadOnlyList<Vec<'T>>) = GramSchmidt.Directions(q, inputs)

    let cg = about "CG" (ConjugateGradient.Iterate: LinearSystem<'T> -> _)

    [ DirectionLaws.independence conjugate
      DirectionLaws.gramSchmidt conjugate
      for law in SolverLaws.ofConjugateGradient do
          cg law
      for law in [ SolverLaws.termination; SolverLaws.expandingSubspace ] do
          about "conjugate directions" overUnitVectors<'T> law
      about "exact search" (SteepestDescent.Iterate: LinearSystem<'T> -> _) SolverLaws.steepestDescentRate
      if not Scalar.isExact<'T> then
          cg extremeScaling
      RunLaws.honestResults<'T>()
      RunLaws.nearMisses<'T>()
      RunLaws.refusal<'T>()
      RunLaws.oneStep<'T>() ]

let private fit (name: string) (precision: float) (setUp: SparseMat<float> -> Preconditioner<float>) : Law =
    // The small full ones are far from diagonally dominant.
    let draw (random: Random) =
        match random.Next 6 with
        | 0 -> DenseDraw.integer (Draw.size 12 random) random
        | 1 -> BlockDraw.blocks (Draw.between 2 1_000 random) random
        | 2 -> BlockDraw.elasticity (Draw.between 2 2_000 random) random
        | _ -> Runs.sparseMatrix random

    PreconditionerLaws.define $"fit for CG: {name}" precision (Matrices.ofDraw draw) (fun a -> upcast setUp a)

/// No near null space, however wrong, may make the cycle unfit, so these are made up from the rows' numbers.
let private withMadeUpSpace (a: SparseMat<float>) : Preconditioner<float> =
    let space =
        match List.tryFind (fun size -> a.Rows % size = 0) [ 3; 2 ] with
        | Some axes -> NearNullSpace.RigidBody(DenseMat.Generate(a.Rows / axes, axes, fun i j -> float (i / pown 7 j % 7)))
        | None -> NearNullSpace.OfColumns(DenseMat.Generate(a.Rows, 3, fun i j -> float (i + 1) ** float j))

    Preconditioner.Multigrid(a, space)

let private exactFactor: Law =
    // The fractions of a complete factor grow fast, which limits the size.
    let draw (random: Random) : SparseMat<Rational> =
        SparseDraw.any (SparseDraw.size 30 random) random

    let claims (p: Problem<Rational>) =
        seq {
            let system = p.System.WithPreconditioner(Preconditioner.Cholesky p.Matrix)
            RunLaws.endsAs [ Outcome.Converged ] (ConjugateGradient.Iterate(system).Until(Stop.After 1).Run())
        }

    let statement = "With a complete Cholesky factor, CG ends in one step."
    Law.define "exact factor" statement Scalar.name<Rational> (Problems.ofMatrices (Matrices.ofDraw draw)) _.ToCode() claims

let laws: Law list =
    let number (law: Law) =
        match Int32.TryParse(law.Name.Split(' ')[0]) with
        | true, number -> number
        | false, _ -> Int32.MaxValue

    [ yield!
          methods<Rational>() @ methods<float>() @ methods<float32>()
          |> List.sortBy (fun law -> number law, law.Name)
      StopLaws.algebra
      AssemblyLaws.unitsAndPenalties
      fit "Jacobi" 0.0 Preconditioner.Jacobi
      fit "SSOR" 0.0 (fun a -> Preconditioner.Ssor(a, 0.5 + float (a.Rows % 4) * 0.4))
      fit "incomplete Cholesky" 0.0 Preconditioner.IncompleteCholesky
      fit "Cholesky" 0.0 Preconditioner.Cholesky
      exactFactor
      fit "multigrid" Scalar.epsilon<float32> Preconditioner.Multigrid
      fit "multigrid with a near null space" Scalar.epsilon<float32> withMadeUpSpace
      fit "automatic" Scalar.epsilon<float32> Preconditioner.Auto ]
