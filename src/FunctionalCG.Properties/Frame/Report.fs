namespace FunctionalCG.Properties

open System
open System.Collections.Generic

/// An input on which a law broke, after shrinking.
[<Sealed>]
type Counterexample internal (claim: Claim, input: string, seed: int64, shrinks: int) =

    /// The first claim that was false.
    member _.Claim: Claim = claim

    /// The input, as code to paste.
    member _.Input: string = input

    /// The seed whose first case shrinks to this one.
    member _.Seed: int64 = seed

    /// The claim with its iterate or exception, the input, and the call that replays it.
    override _.ToString() : string =
        String.concat
            "\n"
            [ claim.Failure
              $"Input, after {shrinks} shrinks:"
              input
              FormattableString.Invariant $"Replay it from its seed {seed}, in C# or F#: law.Check(1, {seed}L)" ]

/// The least, the median and the greatest of a number over the cases of a run. All are NaN where the cases do not have it.
[<Sealed>]
type Spread internal (values: float seq) =
    let sorted = values |> Seq.filter (Double.IsNaN >> not) |> Seq.toArray |> Array.sort

    let at (index: int) =
        defaultArg (Array.tryItem index sorted) nan

    let least, median, greatest = at 0, at (sorted.Length / 2), at (sorted.Length - 1)

    /// The least value.
    member _.Least: float = least

    /// The middle value.
    member _.Median: float = median

    /// The greatest value.
    member _.Greatest: float = greatest

    /// The three values in brief.
    override _.ToString() : string =
        let brief (value: float) =
            value.ToString((if value < 1e5 then "0" else "0e0"), Globalization.CultureInfo.InvariantCulture)

        if Double.IsNaN median then
            ""
        else
            $"{brief least} / {brief median} / {brief greatest}"

/// What checking a law on many cases showed.
[<Sealed>]
type Report
    internal
    (
        name: string,
        scalar: string,
        cases: int,
        worstMargin: float,
        elapsed: TimeSpan,
        sizes: Spread,
        conditions: Spread,
        failure: Counterexample option
    ) =

    /// The law's name.
    member _.Name: string = name

    /// The scalar type, as C# writes it.
    member _.Scalar: string = scalar

    /// The number of cases tried. A failure ends the run.
    member _.Cases: int = cases

    /// The largest share of a tolerance that any claim used. The law held if it is at most 1.
    member _.WorstMargin: float = worstMargin

    /// The time taken.
    member _.Elapsed: TimeSpan = elapsed

    /// The sizes of the matrices tried.
    member _.Sizes: Spread = sizes

    /// The condition numbers of the small positive definite matrices among them.
    member _.Conditions: Spread = conditions

    /// Whether the law held in every case.
    member _.Passed: bool = failure.IsNone

    /// The counterexample, if one was found; otherwise nothing.
    member _.Counterexamples: IReadOnlyList<Counterexample> = Option.toArray failure

    /// The verdict in a line, followed by any counterexample.
    override _.ToString() : string =
        match failure with
        | None -> FormattableString.Invariant $"{name} ({scalar}) held in {cases} cases; the worst margin was {worstMargin:G2}."
        | Some counterexample -> $"{name} ({scalar}) broke in case {cases}.\n{counterexample}"

/// A law broke. The message holds the step, the iterate, the shrunk input as code, and the call that replays it. If the code
/// under test threw, that is the InnerException.
[<Sealed>]
type LawException internal (report: Report) =
    inherit Exception(string report, report.Counterexamples |> Seq.tryPick _.Claim.Cause |> Option.toObj)

    /// The run that broke it.
    member _.Report: Report = report
