/// Slices as F# writes them: `v[1..]`, `a[0..2, *]`. The end is included, and bounds beyond the ends are moved to them.
[<AutoOpen>]
module FunctionalCG.FSharp.Slices

open System.Numerics
open FunctionalCG

let private indices (count: int) (first: int option) (last: int option) : seq<int> =
    seq { max 0 (defaultArg first 0) .. min (count - 1) (defaultArg last count) }

type Vec<'T when 'T :> INumber<'T>> with
    /// A copy of the entries from the first to the last.
    member vector.GetSlice(first: int option, last: int option) : Vec<'T> =
        let start = min vector.Length (max 0 (defaultArg first 0))
        let finish = min (vector.Length - 1) (defaultArg last vector.Length)
        vector.Slice(start, (if finish < start then 0 else finish - start + 1))

type SparseMat<'T when 'T :> INumber<'T>> with
    /// The submatrix between these rows and these columns.
    member matrix.GetSlice(top: int option, bottom: int option, left: int option, right: int option) : SparseMat<'T> =
        matrix.Submatrix(indices matrix.Rows top bottom, indices matrix.Columns left right)

type DenseMat<'T when 'T :> INumber<'T>> with
    /// The submatrix between these rows and these columns.
    member matrix.GetSlice(top: int option, bottom: int option, left: int option, right: int option) : DenseMat<'T> =
        matrix.Submatrix(indices matrix.Rows top bottom, indices matrix.Columns left right)
