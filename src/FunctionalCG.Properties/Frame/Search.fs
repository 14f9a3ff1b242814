namespace FunctionalCG.Properties

open System.Diagnostics
open FsCheck
open FsCheck.FSharp

/// A case that can say how large and how hard it is.
type internal IMeasured =
    abstract Size: int

    /// NaN where it is not known.
    abstract Condition: float

/// The search for a counterexample: FsCheck draws and shrinks the cases, and this keeps the worst margin on the way.
module internal Search =
    [<Literal>]
    let private MostShrinks = 1000

    /// The first claim that is false, or else the one that came closest. A law that asserts nothing is a fault too.
    let worst (claims: 'Case -> Claim seq) (case: 'Case) : Claim =
        try
            use all = (claims case).GetEnumerator()

            if all.MoveNext() then
                let mutable worst = all.Current

                while worst.Holds && all.MoveNext() do
                    if all.Current.Margin > worst.Margin then
                        worst <- all.Current

                worst
            else
                Claim.That("the law makes a claim about every case", false)
        with error ->
            Claim.Threw error

    // Each case has a seed of its own, which leads to the next. So any case can be replayed as the first of a run.
    let private next (seed: int64) : int64 =
        seed * 6364136223846793005L + 1442695040888963407L

    let private draw (cases: Arbitrary<'Case>) (seed: int64) : 'Case =
        let size = 1 + int ((uint64 (next seed) >>> 33) % 100UL)
        Gen.sampleWithSeed (Rnd(uint64 seed)) size 1 cases.Generator |> Array.head

    [<TailCall>]
    let rec private shrink (cases: Arbitrary<'Case>) (judge: 'Case -> Claim) (shrinks: int) (case: 'Case, claim: Claim) =
        let failing =
            cases.Shrinker case
            |> Seq.map (fun smaller -> smaller, judge smaller)
            |> Seq.tryFind (fun (_, claim) -> not claim.Holds)

        match failing with
        | Some smaller when shrinks < MostShrinks -> shrink cases judge (shrinks + 1) smaller
        | _ -> case, claim, shrinks

    let run
        (name: string, scalar: string)
        (cases: Arbitrary<'Case>)
        (code: 'Case -> string)
        (claims: 'Case -> Claim seq)
        (count: int)
        (firstSeed: int64)
        : Report =
        let clock, sizes, conditions = Stopwatch.StartNew(), ResizeArray(), ResizeArray()
        let mutable seed, tried, margin, failure = firstSeed, 0, 0.0, None

        while tried < count && failure.IsNone do
            let case = draw cases seed
            let claim = worst claims case

            match box case with
            | :? IMeasured as measured ->
                sizes.Add(float measured.Size)
                conditions.Add measured.Condition
            | _ -> ()

            if not claim.Holds then
                let smallest, broken, shrinks = shrink cases (worst claims) 0 (case, claim)
                failure <- Some(Counterexample(broken, code smallest, seed, shrinks))

            margin <- max margin claim.Margin
            tried <- tried + 1
            seed <- next seed

        Report(name, scalar, tried, margin, clock.Elapsed, Spread sizes, Spread conditions, failure)
