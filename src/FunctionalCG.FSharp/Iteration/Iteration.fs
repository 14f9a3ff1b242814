/// A method's lazy sequence of states. These functions keep a run on the fast path; `Seq` works on the states too.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.Iteration

open System
open System.Runtime.CompilerServices
open FunctionalCG

/// The lazy sequence start, step start, step (step start), … The measure gives what criteria read, such as
/// `Progress(RelativeResidual = r)`.
let unfold (step: 'State -> 'State) (measure: 'State -> Progress) (start: 'State) : Iteration<'State, IterationResult<'State>> =
    Iteration.Unfold(start, Func<_, _> step, Func<_, _> measure)

/// The states up to and including the one at which the criterion, or an earlier one, holds.
let until (stop: Stop) (states: Iteration<'State, 'Result>) : Iteration<'State, 'Result> = states.Until stop

/// The first state, every so many after it, and the last. The steps in between reuse their buffers, as under `run`.
let every (steps: int) (states: Iteration<'State, 'Result>) : Iteration<'State, 'Result> = states.Every steps

/// The same sequence, which shows each state's vectors as spans: `Iteration.observe (StateObserver(fun view -> …))`.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let observe
    (observer: StateObserver<'T>)
    (states: Iteration<'State, 'Result>)
    : Iteration<'State, 'Result> when 'State :> IState<'T> =
    // This is internal to the engine, so it must not be inlined into a caller.
    Iteration.Observe<'T, 'State, 'Result>(states, observer)

/// The same sequence, which calls a function with each state's scalars.
let onProgress (callback: Progress -> unit) (states: Iteration<'State, 'Result>) : Iteration<'State, 'Result> =
    states.OnProgress(Action<_> callback)

/// The same sequence, whose result keeps each state's scalars.
let withHistory (states: Iteration<'State, 'Result>) : Iteration<'State, 'Result> = states.WithHistory()

/// Runs to the end. Nobody sees the states on the way, so their buffers are reused.
let run (states: Iteration<'State, 'Result>) : 'Result = states.Run()

/// At most this many states as a table like a textbook's, with fractions over Rational, and then how the sequence ends.
let toTable (rows: int) (states: Iteration<'State, 'Result>) : string = states.ToTable rows

/// Prints the table of the first 20 states. No further step is taken.
let print (states: Iteration<'State, 'Result>) : unit = printfn $"%s{states.ToTable()}"
