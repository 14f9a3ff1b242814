/// Draws positive definite matrices with several unknowns a node. Their entries are small whole numbers.
module internal FunctionalCG.Properties.BlockDraw

open System
open FunctionalCG

/// The nodes of a box, and the pairs of them that the edges and diagonals of its simplices join.
let private lattice (axes: int) (nodes: int) : int[][] * (int * int)[] =
    let side = max 1 (int (float nodes ** (1.0 / float axes) + 1e-9))
    let strides = Array.init axes (pown side)

    let points =
        Array.init (pown side axes) (fun i -> strides |> Array.map (fun stride -> i / stride % side))

    let pairs =
        [| for i in 0 .. points.Length - 1 do
               for corner in 1 .. pown 2 axes - 1 do
                   let along = List.filter (fun axis -> (corner >>> axis) % 2 = 1) [ 0 .. axes - 1 ]

                   if along |> List.forall (fun axis -> points[i][axis] < side - 1) then
                       i, i + List.sumBy (Array.get strides) along |]

    points, pairs

/// A spring ssᵀ joins each pair, and the nodes of one face are tied to the ground. At random the nodes are shuffled, the
/// zeros of the blocks are dropped, and single unknowns are removed as boundary conditions remove them.
let private assemble (size: int) (points: int[][]) (springs: (int * int * int[])[]) (random: Random) : SparseMat<'T> =
    let order = Array.init points.Length id

    if random.Next 2 = 0 then
        random.Shuffle order

    let keepsZeros, removes = random.Next 2 = 0, Draw.oneOf [ 0.0; 0.0; 0.05 ] random

    let places =
        Array.init (points.Length * size) (fun k -> if k > 0 && random.NextDouble() < removes then 0 else 1)
        |> Array.scan (+) 0

    let entries = ResizeArray()

    let add i r j c (value: int) =
        let row, column = order[i] * size + r, order[j] * size + c

        if
            places[row + 1] > places[row]
            && places[column + 1] > places[column]
            && (keepsZeros || value <> 0)
        then
            entries.Add(struct (places[row], places[column], Scalar.ofFloat<'T>(float value)))

    for i, j, s in springs do
        for r in 0 .. size - 1 do
            for c in 0 .. size - 1 do
                for first, second, sign in [ i, i, 1; j, j, 1; i, j, -1; j, i, -1 ] do
                    add first r second c (sign * s[r] * s[c])

    for i in 0 .. points.Length - 1 do
        if points[i][0] = 0 then
            for r in 0 .. size - 1 do
                add i r i r 16

    SparseMat.FromTriplets(Array.last places, Array.last places, entries)

/// Blocks of 2 to 6 unknowns, which random springs couple in every direction.
let blocks (rows: int) (random: Random) : SparseMat<'T> =
    let size = Draw.between 2 (min 6 rows) random
    let points, pairs = lattice (Draw.between 2 3 random) (rows / size)

    // Triangular with no zero on the diagonal, so that the springs of one pair span all directions.
    let spring k =
        Array.init size (fun c ->
            if c < k then 0
            elif c = k then Draw.between 2 3 random
            else Draw.between -1 1 random)

    let springs =
        [| for i, j in pairs do
               for k in 0 .. size - 1 -> i, j, spring k |]

    assemble size points springs random

/// A truss in the plane or in space, on an uneven grid. Its bars resist stretching only, so rigid motions cost nothing.
let elasticity (rows: int) (random: Random) : SparseMat<'T> =
    let axes = Draw.between 2 (min 3 rows) random
    let points, pairs = lattice axes (rows / axes)
    let moved = points |> Array.map (Array.map (fun x -> 6 * x + random.Next 2))
    assemble axes points [| for i, j in pairs -> i, j, Array.map2 (-) moved[j] moved[i] |] random
