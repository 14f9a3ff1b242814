namespace FunctionalCG.Properties

open System

/// One thing that a law asserts about one input: an error, and the most that rounding can explain.
[<Sealed>]
type Claim
    private (what: string, step: Nullable<int>, error: float, tolerance: float, iterate: Lazy<string> option, cause: exn option) =
    static let mostEntriesShown = 16

    /// The claim that an error is within a tolerance. NaN is not. A negative error counts as none.
    static member AtMost(what: string, error: float, tolerance: float) : Claim =
        Claim(what, Nullable(), error, tolerance, None, None)

    /// The claim that a condition holds, with no tolerance.
    static member That(what: string, condition: bool) : Claim =
        Claim(what, Nullable(), (if condition then 0.0 else nan), 0.0, None, None)

    /// The same claim, about this step of a run.
    member _.At(step: int) : Claim =
        Claim(what, Nullable step, error, tolerance, iterate, cause)

    /// The same claim, with the iterate that a report shows if it is false.
    member _.WithIterate<'T when 'T :> IFormattable>(x: 'T seq) : Claim =
        ArgumentNullException.ThrowIfNull(x, nameof x)

        let text () =
            x
            |> Seq.truncate (mostEntriesShown + 1)
            |> Seq.mapi (fun i entry ->
                if i < mostEntriesShown then
                    entry.ToString(null, Globalization.CultureInfo.InvariantCulture)
                else
                    "…")
            |> String.concat ", "

        Claim(what, step, error, tolerance, Some(lazy text ()), cause)

    /// The false claim that stands for an exception.
    static member internal Threw(cause: exn) : Claim =
        let what =
            $"nothing throws, but there was a {cause.GetType().Name}: {cause.Message}"

        Claim(what, Nullable(), nan, 0.0, None, Some cause)

    member internal _.Cause: exn option = cause

    /// The lines that report it as false: the claim, any iterate, and any exception with its stack trace.
    member internal this.Failure: string =
        String.concat
            "\n"
            [ $"False: {this}"
              for x in Option.toList iterate do
                  $"The iterate there: x = ({x.Value})"
              for thrown in Option.toList cause do
                  string thrown ]

    /// What is asserted, in a phrase.
    member _.What: string = what

    /// The step of the run that it is about, if any.
    member _.Step: Nullable<int> = step

    /// The share of the tolerance that the error uses: 0 for none, and above 1 if the claim is false.
    member _.Margin: float =
        if error <= 0.0 then
            0.0
        elif Double.IsNaN(error / tolerance) || tolerance < 0.0 then
            infinity
        else
            error / tolerance

    /// Whether the claim is true.
    member this.Holds: bool = this.Margin <= 1.0

    /// The step, the assertion, and by how much it was missed.
    override this.ToString() : string =
        let place = if step.HasValue then $"at step {step.Value}, " else ""

        if this.Holds || (Double.IsNaN error && tolerance = 0.0) then
            place + what
        else
            FormattableString.Invariant $"{place}{what} (off by {error:G3}, where {tolerance:G3} is allowed)"
