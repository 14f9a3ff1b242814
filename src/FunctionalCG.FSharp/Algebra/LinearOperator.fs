/// Operators from plain functions, which must be linear and give the same result for the same vector. Each product copies its
/// argument and its result; `LinearOperator.Of` takes a function over spans, which copies nothing.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.LinearOperator

open FunctionalCG

let private toMap (apply: Vec<'T> -> #seq<'T>) : LinearMap<'T> =
    LinearMap(fun vector result ->
        let product = Vec.ofSeq (apply (Vec.Of<'T> vector))

        if product.Length <> result.Length then
            invalidOp $"The operator's function returned {product.Length} entries in place of {result.Length}."

        product.AsSpan().CopyTo result)

/// The square operator v ↦ Av. The function may return a Vec, a list, an array or any sequence.
let ofFunction (size: int) (apply: Vec<'T> -> #seq<'T>) : LinearOperator<'T> =
    LinearOperator.Of<'T>(size, toMap apply)

/// The square operator v ↦ Av, from a function over arrays. It gets an array of its own each time.
let ofArrayFunction (size: int) (apply: 'T array -> 'T array) : LinearOperator<'T> = ofFunction size (Vec.toArray >> apply)

/// An operator of any shape, from the functions v ↦ Av and u ↦ Aᵀu.
let ofFunctions
    (rows: int)
    (columns: int)
    (apply: Vec<'T> -> #seq<'T>)
    (applyTranspose: Vec<'T> -> #seq<'T>)
    : LinearOperator<'T> =
    LinearOperator.Of<'T>(rows, columns, toMap apply, toMap applyTranspose)

/// The product Av.
let apply (a: LinearOperator<'T>) (vector: seq<'T>) : Vec<'T> = a.Apply(Vec.ofSeq vector)

/// The transpose.
let transpose (a: LinearOperator<'T>) : LinearOperator<'T> = a.Transpose()

/// The operator v ↦ Av + Bv. Unlike `+` on two matrices, it never forms the sum.
let sum (left: LinearOperator<'T>) (right: LinearOperator<'T>) : LinearOperator<'T> = LinearOperator.Sum(left, right)

/// The composition v ↦ A(Bv). Unlike `*` on two matrices, it never forms the product.
let product (left: LinearOperator<'T>) (right: LinearOperator<'T>) : LinearOperator<'T> = LinearOperator.Product(left, right)
