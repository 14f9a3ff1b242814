/// Methods for Ax = b as values: yours, or ours, such as `ConjugateGradient.Method()`.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.LinearMethod

open FunctionalCG

/// A method from its step, which returns `work.Next(…)`. Its first direction is M⁻¹r.
let create (name: string) (advance: Workspace<'T> -> LinearState<'T> -> LinearState<'T>) : LinearMethod<'T> =
    { new LinearMethod<'T>(name) with
        member _.Advance(state, work) = advance work state }

/// A method from its step, and from what sets it up at state 0 and at each restart, which returns `work.Carry(…)`.
let createWith
    (name: string)
    (setUp: Workspace<'T> -> LinearState<'T> -> LinearState<'T>)
    (advance: Workspace<'T> -> LinearState<'T> -> LinearState<'T>)
    : LinearMethod<'T> =
    { new LinearMethod<'T>(name) with
        member _.Begin(state, work) = setUp work state
        member _.Advance(state, work) = advance work state }

/// State 0.
let start (method: LinearMethod<'T>) (system: LinearSystem<'T>) : LinearState<'T> = method.Start system

/// The next state. The given one is unchanged, and a state with an ending is its own successor.
let step (method: LinearMethod<'T>) (state: LinearState<'T>) : LinearState<'T> = method.Step state

/// The lazy sequence of states, from state 0.
let iterate (method: LinearMethod<'T>) (system: LinearSystem<'T>) : LinearIteration<'T> = method.Iterate system

/// The lazy sequence of states, from a kept state.
let resume (method: LinearMethod<'T>) (state: LinearState<'T>) : LinearIteration<'T> = method.Iterate state
