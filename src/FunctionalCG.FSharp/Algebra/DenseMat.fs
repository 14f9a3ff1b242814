/// Immutable dense matrices. Indices count from 0.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.DenseMat

open System
open FunctionalCG

/// The matrix whose entry (i, j) is `entry i j`.
let init (rows: int) (columns: int) (entry: int -> int -> 'T) : DenseMat<'T> =
    DenseMat.Generate(rows, columns, Func<_, _, _> entry)

/// The matrix with these rows, as in `DenseMat.ofRows [ [ 4.0; 1.0 ]; [ 1.0; 3.0 ] ]`.
let ofRows (rows: seq<#seq<'T>>) : DenseMat<'T> =
    let entries = rows |> Seq.map Array.ofSeq |> Array.ofSeq
    let columns = if entries.Length = 0 then 0 else entries[0].Length

    match entries |> Array.tryFindIndex (fun row -> row.Length <> columns) with
    | Some i -> invalidArg (nameof rows) $"Row {i + 1} has {entries[i].Length} entries, but row 1 has {columns}."
    | None -> init entries.Length columns (fun i j -> entries[i][j])

/// The matrix with the entries of a 2-D array.
let ofArray2D (entries: 'T array2d) : DenseMat<'T> = DenseMat.Of entries

/// The identity matrix of floats.
let identity (size: int) : DenseMat<float> = DenseMat.Identity size

/// The square matrix with this diagonal.
let ofDiagonal (diagonal: seq<'T>) : DenseMat<'T> = DenseMat.Diagonal(Vec.ofSeq diagonal)

/// The transpose.
let transpose (matrix: DenseMat<'T>) : DenseMat<'T> = matrix.Transpose()

/// The matrix of these rows and these columns, in their order.
let submatrix (rows: seq<int>) (columns: seq<int>) (matrix: DenseMat<'T>) : DenseMat<'T> = matrix.Submatrix(rows, columns)

/// The entries, as a new array.
let toArray2D (matrix: DenseMat<'T>) : 'T array2d = matrix.ToArray()

/// The sparse matrix that stores the nonzero entries.
let toSparse (matrix: DenseMat<'T>) : SparseMat<'T> = matrix.ToSparse()
