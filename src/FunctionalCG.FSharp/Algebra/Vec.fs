/// Immutable vectors. A Vec is a sequence, and any list, array or sequence serves where a function asks for one.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.Vec

open System
open FunctionalCG

/// The vector with these entries. A Vec is returned as it is; anything else is copied.
let ofSeq (entries: seq<'T>) : Vec<'T> =
    match entries with
    | :? Vec<'T> as vector -> vector
    | _ -> Vec.Of<'T>(entries = entries)

/// The vector with the entries of a list.
let ofList (entries: 'T list) : Vec<'T> = ofSeq entries

/// The vector with a copy of the entries of an array.
let ofArray (entries: 'T array) : Vec<'T> = ofSeq entries

/// The vector whose entry i, counted from 0, is `entry i`.
let init (length: int) (entry: int -> 'T) : Vec<'T> = Vec.Generate(length, Func<_, _> entry)

/// A vector of floats that are all zero.
let zeros (length: int) : Vec<float> = Vec.Zeros length

/// A vector of floats that are all one.
let ones (length: int) : Vec<float> = Vec.Ones length

/// The vector of a function's values at each entry.
let map (mapping: 'T -> 'U) (vector: Vec<'T>) : Vec<'U> =
    init vector.Length (fun i -> mapping vector[i])

/// The vector of a function's values at the entries of two vectors, side by side.
let map2 (mapping: 'T -> 'T -> 'U) (left: Vec<'T>) (right: Vec<'T>) : Vec<'U> = left.Map(right, Func<_, _, _> mapping)

/// The entries at these indices, in their order.
let subvector (indices: seq<int>) (vector: Vec<'T>) : Vec<'T> = vector.Subvector indices

/// Copies the entries to the start of an array.
let copyTo (destination: 'T array) (vector: Vec<'T>) : unit = vector.CopyTo(Span destination)

/// The number of entries.
let length (vector: Vec<'T>) : int = vector.Length

/// The inner product.
let dot (left: Vec<'T>) (right: Vec<'T>) : 'T = left.Dot right

/// The Euclidean norm, also where its square would overflow or underflow.
let norm (vector: Vec<'T>) : float = vector.Norm()

/// A copy of the entries.
let toArray (vector: Vec<'T>) : 'T array = vector.ToArray()

/// The entries, as a list.
let toList (vector: Vec<'T>) : 'T list = List.ofSeq vector
