/// Widens `Iteration.until` to any sequence of our states. Compiled programs still call the narrower one that it shadows.
[<AutoOpen>]
module FunctionalCG.FSharp.AnySequence

open System.Runtime.CompilerServices
open FunctionalCG

/// A method's lazy sequence of states.
[<RequireQualifiedAccess>]
module Iteration =
    /// The states up to and including the one at which the criterion, or an earlier one, holds. An iteration stays an
    /// iteration, and a seq, list or array of our states stays one of those.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    let until (stop: Stop) (states: 'States) : 'States :> seq<'State> =
        // This is internal to the engine, so it must not be inlined into a caller.
        let stopped = Iteration.Until<'State>(states, stop)

        match box stopped, box states with
        | :? 'States as same, _ -> same
        | _, (:? list<'State>) -> unbox (List.ofSeq stopped)
        | _, (:? ('State array)) -> unbox (Array.ofSeq stopped)
        | _, (:? ResizeArray<'State>) -> unbox (ResizeArray stopped)
        | _ -> invalidArg (nameof states) $"A {typeof<'States>.Name} cannot be cut short: pass it through Seq.readonly first."
