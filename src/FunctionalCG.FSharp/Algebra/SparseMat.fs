/// Immutable sparse matrices. Indices count from 0.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.SparseMat

open FunctionalCG

/// The matrix with these (row, column, value) entries, in any order. Entries at the same place add up.
let ofTriplets (rows: int) (columns: int) (triplets: seq<int * int * 'T>) : SparseMat<'T> =
    SparseMat.FromTriplets(rows, columns, triplets |> Seq.map (fun (i, j, value) -> struct (i, j, value)))

/// The matrix with these compressed sparse rows. The last of the row starts is the number of values.
let ofCsr (rows: int) (columns: int) (rowStarts: int array) (columnIndices: int array) (values: 'T array) : SparseMat<'T> =
    SparseMat.FromCsr(rows, columns, rowStarts, columnIndices, values)

/// The matrix that stores the nonzero entries of these rows.
let ofRows (rows: seq<#seq<'T>>) : SparseMat<'T> =
    DenseMat.ofRows rows |> DenseMat.toSparse

/// The matrix that stores the nonzero entries of a 2-D array.
let ofArray2D (entries: 'T array2d) : SparseMat<'T> = SparseMat.Of entries

/// The square matrix that is the sum of these element matrices, each at its indices.
let ofElements (size: int) (elements: seq<#seq<int> * DenseMat<'T>>) : SparseMat<'T> =
    let builder = SparseMatBuilder<'T>(size, size)

    for indices, element in elements do
        builder.Add(System.ReadOnlySpan(Array.ofSeq indices), element)

    builder.Build()

/// The identity matrix of floats.
let identity (size: int) : SparseMat<float> = SparseMat.Identity size

/// The square matrix that stores this diagonal.
let ofDiagonal (diagonal: seq<'T>) : SparseMat<'T> = SparseMat.Diagonal(Vec.ofSeq diagonal)

/// The transpose.
let transpose (matrix: SparseMat<'T>) : SparseMat<'T> = matrix.Transpose()

/// The matrix of these rows and these columns, in their order.
let submatrix (rows: seq<int>) (columns: seq<int>) (matrix: SparseMat<'T>) : SparseMat<'T> = matrix.Submatrix(rows, columns)

/// The stored (column, value) entries of a row.
let row (index: int) (matrix: SparseMat<'T>) : (int * 'T) array =
    let entries = matrix.Row index
    Array.zip (entries.ColumnIndices.ToArray()) (entries.Values.ToArray())

/// The dense matrix with the same entries.
let toDense (matrix: SparseMat<'T>) : DenseMat<'T> = matrix.ToDense()

/// The stored (row, column, value) entries, row by row.
let triplets (matrix: SparseMat<'T>) : seq<int * int * 'T> =
    matrix.Triplets() |> Seq.map (fun (struct (i, j, value)) -> i, j, value)

/// All entries, zeros included, as a new array.
let toArray2D (matrix: SparseMat<'T>) : 'T array2d = matrix.ToArray()

/// The symmetric matrix of which one triangle, with the diagonal, is given.
let ofTriangle (triangle: SparseMat<'T>) : SparseMat<'T> = SparseMat.FromTriangle triangle
