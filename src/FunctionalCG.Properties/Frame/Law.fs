namespace FunctionalCG.Properties

open System
open FsCheck
open FsCheck.FSharp

/// A theorem about some code, ready to be checked on generated cases. It is tied to no test runner.
[<Sealed>]
type Law private (name: string, statement: string, scalar: string, verify: int -> int64 -> Report, property: unit -> Property) =

    /// <summary>A law of your own.</summary>
    /// <param name="name">A few words.</param>
    /// <param name="statement">One sentence.</param>
    /// <param name="scalar">The scalar type, for reports.</param>
    /// <param name="cases">Draws and shrinks the inputs.</param>
    /// <param name="code">Writes an input as code to paste.</param>
    /// <param name="claims">What must be true of an input: at least one claim.</param>
    static member Define<'Case>
        (
            name: string,
            statement: string,
            scalar: string,
            cases: Arbitrary<'Case>,
            code: Func<'Case, string>,
            claims: Func<'Case, Claim seq>
        ) : Law =
        ArgumentException.ThrowIfNullOrEmpty(name, nameof name)
        ArgumentNullException.ThrowIfNull(cases, nameof cases)
        ArgumentNullException.ThrowIfNull(code, nameof code)
        ArgumentNullException.ThrowIfNull(claims, nameof claims)

        let holds (case: 'Case) =
            match Search.worst claims.Invoke case with
            | claim when claim.Holds -> Prop.ofTestable true
            | claim -> Prop.label $"{name} broke. {claim.Failure}\n{code.Invoke case}" false

        Law(name, statement, scalar, Search.run (name, scalar) cases code.Invoke claims.Invoke, fun () -> Prop.forAll cases holds)

    /// The law's name.
    member _.Name: string = name

    /// What it says, in a sentence.
    member _.Statement: string = statement

    /// The scalar type, as C# writes it.
    member _.Scalar: string = scalar

    /// Checks the law on this many cases, and reports. The same seed gives the same cases.
    member _.Verify(cases: int, seed: int64) : Report =
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cases, nameof cases)
        verify cases seed

    /// <summary>Checks the law on this many cases. The same seed gives the same cases.</summary>
    /// <exception cref="T:FunctionalCG.Properties.LawException">The law broke.</exception>
    member this.Check(cases: int, seed: int64) : unit =
        let report = this.Verify(cases, seed)

        if not report.Passed then
            raise (LawException report)

    /// <summary>Checks the law on 100 new cases.</summary>
    /// <exception cref="T:FunctionalCG.Properties.LawException">The law broke.</exception>
    member this.Check() : unit =
        this.Check(100, Random.Shared.NextInt64())

    /// The law as an FsCheck property, for FsCheck's own runners and configuration.
    member _.ToProperty() : Property = property ()

    /// The name and the scalar.
    override _.ToString() : string = $"{name} ({scalar})"

/// Defines and checks laws from F#.
[<RequireQualifiedAccess>]
module Law =

    /// A law of your own: its name, its statement, its scalar, its inputs, an input as code, and what must be true of an input.
    let define
        (name: string)
        (statement: string)
        (scalar: string)
        (cases: Arbitrary<'Case>)
        (code: 'Case -> string)
        (claims: 'Case -> Claim seq)
        : Law =
        Law.Define(name, statement, scalar, cases, code, claims)

    /// Checks the law on this many cases from this seed, and reports.
    let verify (cases: int) (seed: int64) (law: Law) : Report = law.Verify(cases, seed)

    /// Checks the law on this many cases from this seed, and raises LawException if it breaks.
    let checkWith (cases: int) (seed: int64) (law: Law) : unit = law.Check(cases, seed)

    /// Checks the law on 100 new cases, and raises LawException if it breaks.
    let check (law: Law) : unit = law.Check()

    /// The law as an FsCheck property, as Expecto's testProperty takes it.
    let toProperty (law: Law) : Property = law.ToProperty()
