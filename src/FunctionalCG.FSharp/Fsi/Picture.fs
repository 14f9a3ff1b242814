/// Pictures of runs and of matrices. A notebook shows one inline; elsewhere, `save` it.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.Picture

open System
open FunctionalCG

let private named (runs: seq<string * #seq<'State>>) : struct (string * seq<'State>) array =
    [| for name, states in runs -> struct (name, states :> seq<'State>) |]

/// The residual, or the gradient, at each step of some named runs: sequences of states, or histories.
let convergence (runs: seq<string * #seq<'State>>) : Picture = Picture.Convergence<'State>(named runs)

/// The residual of a finished run against its bound. A run that kept no history is repeated.
let ofResult (result: LinearResult<'T>) : Picture = Picture.Convergence<'T>([| result |])

/// The iterates of some named runs on a problem of two variables, over the contours of what the first minimises.
let path (runs: seq<string * #seq<'State>>) : Picture = Picture.Path<'State>(named runs)

/// The same over the contours of a function of x₁ and x₂. A state may also be just a vector.
let pathOver (f: float -> float -> float) (runs: seq<string * #seq<'State>>) : Picture =
    Picture.Path<'State>(Func<_, _, _> f, named runs)

/// The eigenvalues of a symmetric matrix or operator, or beyond 200 rows its Ritz values.
let spectrum (a: LinearOperator<'T>) : Picture = Picture.Spectrum a

/// The Ritz values of M⁻¹A that a run of conjugate gradients found.
let ritzValues (result: LinearResult<'T>) : Picture = Picture.Spectrum result

/// Where a matrix stores entries.
let pattern (a: SparseMat<'T>) : Picture = Picture.Pattern a

/// The pictures one above the other.
let stack (pictures: seq<Picture>) : Picture = Picture.Stack(Array.ofSeq pictures)

/// The same picture under a title.
let withTitle (title: string) (picture: Picture) : Picture = picture.WithTitle title

/// Writes SVG to a path that ends in .svg, and a page that works offline to one in .html.
let save (path: string) (picture: Picture) : unit = picture.Save path
