/// The vectors on which a matrix does almost nothing, for `Preconditioner.multigridWith` to keep on every level.
[<RequireQualifiedAccess>]
module FunctionalCG.FSharp.NearNullSpace

open FunctionalCG

/// The translations and rotations of a structure, from a matrix with a row of two or three coordinates for each node.
let rigidBody (coordinates: LinearOperator<'T>) : NearNullSpace = NearNullSpace.RigidBody coordinates

/// The same, from the two or three coordinates of each node.
let ofPoints (points: seq<#seq<float>>) : NearNullSpace =
    let rows: float[][] = [| for point in points -> Array.ofSeq point |]
    NearNullSpace.RigidBody(coordinates = (rows :> System.Collections.Generic.IReadOnlyList<float[]>))

/// Vectors of your own, with an entry for each row of the matrix.
let ofVectors (vectors: seq<Vec<'T>>) : NearNullSpace =
    NearNullSpace.Of<'T>(Array.ofSeq vectors)

/// The same, as the columns of a matrix.
let ofColumns (columns: LinearOperator<'T>) : NearNullSpace = NearNullSpace.OfColumns columns
