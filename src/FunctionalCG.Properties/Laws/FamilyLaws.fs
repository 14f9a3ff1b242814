/// Laws about the relatives of CG. Each takes a function from a system to its iterates x₀, x₁, …, and holds with = over Rational.
[<RequireQualifiedAccess>]
module FunctionalCG.Properties.FamilyLaws

open System
open System.Collections.Generic
open FsCheck.FSharp
open FunctionalCG

let private exact = Scalar.name<Rational>

let private whole (value: int) : Rational = Scalar.ofFloat<Rational>(float value)

let private isZero (value: Rational) : bool = value = Rational.Zero

/// The first so many iterates after x₀. A sequence that ends stays at its last.
let private upTo (steps: int) (iterates: 'X seq) : 'X[] =
    let found = iterates |> Seq.truncate (steps + 1) |> Array.ofSeq
    Array.init (steps + 1) (fun k -> found[min k (found.Length - 1)])

let private stepsOf (x: Vec<Rational>[]) : Vec<Rational>[] =
    Array.pairwise x |> Array.map (fun (before, after) -> after - before)

let private precondition (system: LinearSystem<Rational>) (r: Vec<Rational>) : Vec<Rational> =
    if isNull system.Preconditioner then
        r
    else
        system.Preconditioner.Apply r

/// Twice the function that CG minimises, which falls as the error does in the norm of A.
let private energy (system: LinearSystem<Rational>) (x: Vec<Rational>) : Rational =
    x.Dot(system.A.Apply x - system.B - system.B)

let private problems (matrix: Random -> SparseMat<Rational>) : FsCheck.Arbitrary<Problem<Rational>> =
    Problems.ofDraw (fun random -> Problems.draw (Draw.oneOf [ None; Some 4.0 ] random) (matrix random) random)

/// Each iterate of MINRES has the least rᵀM⁻¹r in x₀ plus its Krylov space, whatever the signs of the eigenvalues.
[<CompiledName "LeastResidual">]
let leastResidual (solver: Func<LinearSystem<Rational>, Vec<Rational> seq>) : Law =
    ArgumentNullException.ThrowIfNull(solver, nameof solver)

    let matrix (random: Random) : SparseMat<Rational> =
        let size = Draw.between 2 6 random

        match random.Next 4 with
        | 0 -> DenseDraw.integer size random
        | 1 -> -(DenseDraw.integer size random: SparseMat<Rational>)
        | _ -> DenseDraw.indefinite size random

    let claims (p: Problem<Rational>) =
        seq {
            let system, a = p.System, p.Matrix
            let x = upTo a.Rows (solver.Invoke system)

            let residual (at: Vec<Rational>) =
                precondition system (system.B - a.Apply at)

            let krylov =
                List.scan (fun (v: Vec<Rational>) _ -> precondition system (a.Apply v)) (residual p.Start) [ 2 .. a.Rows ]

            for k in 1 .. a.Rows do
                let space, z = List.take k krylov, residual x[k]

                let outside =
                    Basis.remainder (List.fold (Basis.extend id) [] space) (x[k] - p.Start)

                Claim.That("x is in x₀ plus the Krylov space", Seq.forall isZero outside).At k

                Claim.That("no move within that space lowers rᵀM⁻¹r", space |> List.forall (a.Apply >> z.Dot >> isZero)).At k
        }

    let statement = "Each iterate has the least residual over its Krylov space."
    Law.define "least residual" statement exact (problems matrix) _.ToCode() claims

/// Whether van der Vorst's recurrence would divide by zero before it ends.
let private breaksDown (system: LinearSystem<Rational>) : bool =
    let apply v = system.A.Apply(precondition system v)
    let shadow = system.B - system.A.Apply system.InitialGuess

    // The attribute cannot go on an inner function.
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec from (r: Vec<Rational>) (p: Vec<Rational>) =
        let v, rho = apply p, shadow.Dot r

        if Seq.forall isZero r then
            false
        elif isZero rho || isZero (shadow.Dot v) then
            true
        else
            let alpha = rho / shadow.Dot v
            let h = r - Basis.times alpha v
            let t = apply h

            if isZero (t.Dot h) then
                not (Seq.forall isZero h)
            else
                let omega = t.Dot h / t.Dot t
                let next = h - Basis.times omega t

                from
                    next
                    (next
                     + Basis.times (shadow.Dot next / rho * alpha / omega) (p - Basis.times omega v))

    from shadow shadow

/// BiCGStab solves any square system in at most n steps, unless its recurrence breaks down.
[<CompiledName "TerminationBarringBreakdown">]
let terminationBarringBreakdown (solver: Func<LinearSystem<Rational>, Vec<Rational> seq>) : Law =
    ArgumentNullException.ThrowIfNull(solver, nameof solver)

    // The digits of the fractions multiply at each step.
    let matrix (random: Random) : SparseMat<Rational> =
        let size = Draw.between 2 4 random
        DenseMat.Generate(size, size, fun _ _ -> whole (Draw.between -3 3 random)).ToSparse()

    let systemOf (p: Problem<Rational>) =
        LinearSystem
            .General(p.Matrix, p.Matrix.Apply p.Solution)
            .WithInitialGuess(p.Start)
            .WithPreconditioner(p.Jacobi |> Option.map Preconditioner.Jacobi<Rational> |> Option.toObj)

    let claims (p: Problem<Rational>) =
        let system = systemOf p

        let isSolved () =
            p.Matrix.Apply(Array.last (upTo system.Size (solver.Invoke system))).Equals system.B

        Seq.singleton (Claim.That("Ax = b after n steps", breaksDown system || isSolved ()).At system.Size)

    let code (p: Problem<Rational>) =
        p.ToCode().Replace("LinearSystem.Of", "LinearSystem.General")

    let statement =
        "Barring breakdown, a nonsymmetric system is solved in at most n steps."

    Law.define "termination barring breakdown" statement exact (problems matrix) code claims

/// Under a preconditioner that varies, flexible CG lowers the error at each step, and each step is conjugate to the last.
[<CompiledName "FlexibleDescent">]
let flexibleDescent (solver: Func<LinearSystem<Rational>, Vec<Rational> seq>) : Law =
    ArgumentNullException.ThrowIfNull(solver, nameof solver)

    // Positive weights that depend on the residual.
    let varying (r: Vec<Rational>) : Vec<Rational> =
        let largest = r |> Seq.indexed |> Seq.maxBy snd |> fst
        Vec.Generate(r.Length, fun i -> whole (1 + (i + largest) % 3) * r[i])

    let claims (p: Problem<Rational>) =
        seq {
            let system =
                p.System.WithPreconditioner(LinearOperator.Of(p.Matrix.Rows, Func<_, _> varying))

            let x = upTo 3 (solver.Invoke system)
            let d = stepsOf x

            for k in 1..3 do
                Claim.That("the error falls", x[k - 1].Equals p.Solution || energy system x[k] < energy system x[k - 1]).At k

            for k in 1..2 do
                Claim.That("the step is conjugate to the last", isZero (d[k].Dot(p.Matrix.Apply d[k - 1]))).At(k + 1)
        }

    let statement = "The error falls at each step, also when the preconditioner varies."
    let cases = Problems.ofDraw (Rounding.problem OneStep false)
    Law.define "flexible descent" statement exact cases _.ToCode() claims

/// Two or three columns, then a zero, a repeated and a dependent one.
let private defineBlock
    (name: string)
    (statement: string)
    (solver: Func<BlockSystem<Rational>, IReadOnlyList<Vec<Rational>> seq>)
    (claims: BlockSystem<Rational> -> Vec<Rational>[] list -> Claim seq)
    : Law =
    ArgumentNullException.ThrowIfNull(solver, nameof solver)

    Law.define name statement exact (Inputs.arbitrary ()) Inputs.code (fun (case: Inputs<Rational>) ->
        let a = case.Problem.Matrix
        let zero = Vec.Zeros<Rational> a.Rows

        let given: Vec<Rational> list =
            case.Vectors |> List.truncate (2 + a.Rows / 6) |> List.map Inputs.toVec

        let plain =
            BlockSystem.Of(a, given @ [ zero; List.last (zero :: given); List.fold (+) zero given ])

        let system =
            if a.Rows % 2 = 0 then
                plain.WithPreconditioner(Preconditioner.Jacobi a)
            else
                plain

        let x = upTo a.Rows (solver.Invoke system)
        claims system [ for j in 0 .. system.Columns.Count - 1 -> x |> Array.map (fun columns -> columns[j]) ])

/// In block CG, each column's step is conjugate to the earlier steps of all columns.
[<CompiledName "BlockConjugacy">]
let blockConjugacy (solver: Func<BlockSystem<Rational>, IReadOnlyList<Vec<Rational>> seq>) : Law =
    defineBlock "block conjugacy" "Each column's step is conjugate to the earlier steps of all columns." solver (fun system x ->
        seq {
            let d = List.map stepsOf x

            for own in d do
                for k in 0 .. own.Length - 1 do
                    let image = system.A.Apply own[k]
                    let earlier = d |> Seq.collect (Array.take k)

                    Claim
                        .That("the step is conjugate to all earlier ones", earlier |> Seq.forall (image.Dot >> isZero))
                        .At(k + 1)
        })

/// In block CG, no column needs more steps than alone: at each step its error is at most that of CG.
[<CompiledName "NoWorseThanAlone">]
let noWorseThanAlone (solver: Func<BlockSystem<Rational>, IReadOnlyList<Vec<Rational>> seq>) : Law =
    defineBlock "no worse than alone" "No column needs more steps in a block than alone." solver (fun system x ->
        seq {
            for column, together in Seq.zip system.Columns x do
                let alone = ConjugateGradient.Iterate column |> Seq.map _.X |> upTo column.Size

                for k in 0 .. column.Size do
                    Claim.That("the error is at most that of CG alone", energy column together[k] <= energy column alone[k]).At k
        })

/// On the equivalent real system of a Hermitian one, CG's steps have dᵢᴴAdⱼ = 0, imaginary part and all. So it ends in as many
/// steps as there are complex unknowns.
[<CompiledName "HermitianConjugacy">]
let hermitianConjugacy (solver: Func<LinearSystem<Rational>, Vec<Rational> seq>) : Law =
    ArgumentNullException.ThrowIfNull(solver, nameof solver)

    // BᴴB + I for B = U + iV, with a right-hand side.
    let draw (random: Random) =
        let size = Draw.between 1 4 random

        let part () =
            DenseMat.Generate(size, size, fun _ _ -> whole (Draw.between -2 2 random)).ToSparse()

        let u, v = part (), part ()

        let real: SparseMat<Rational> =
            u.Transpose() * u + v.Transpose() * v + SparseMat.Identity<Rational> size

        let imaginary: SparseMat<Rational> = u.Transpose() * v - v.Transpose() * u
        real, imaginary, (Draw.vector (2 * size) random: Vec<Rational>)

    let claims (real: SparseMat<Rational>, imaginary: SparseMat<Rational>, b: Vec<Rational>) =
        seq {
            let parts (v: Vec<Rational>) =
                Vec.Generate(real.Rows, fun i -> v[2 * i]), Vec.Generate(real.Rows, fun i -> v[2 * i + 1])

            let times (v: Vec<Rational>) =
                let re, im = parts v
                real.Apply re - imaginary.Apply im, real.Apply im + imaginary.Apply re

            let x =
                upTo real.Rows (solver.Invoke(LinearSystem.Of(EquivalentReal.Of(real, imaginary), b)))

            let d = stepsOf x

            for k in 0 .. d.Length - 1 do
                let qRe, qIm = times d[k]

                for dRe, dIm in Seq.map parts (Array.take k d) do
                    let areConjugate =
                        isZero (dRe.Dot qRe + dIm.Dot qIm) && isZero (dRe.Dot qIm - dIm.Dot qRe)

                    Claim.That("dᵢᴴAdₖ = 0 for every earlier step", areConjugate).At(k + 1)

            Claim.That("Ax = b after n steps", times (Array.last x) = parts b).At real.Rows
        }

    let code (real, imaginary, b: Vec<Rational>) =
        $"LinearSystem.Of(\n    EquivalentReal.Of({Code.matrix real}, {Code.matrix imaginary}),\n    {Code.vector b})"

    let statement = "CG's steps are conjugate in the Hermitian product."
    Law.define "Hermitian conjugacy" statement exact (Arb.fromGen (Draw.generator draw)) code claims
