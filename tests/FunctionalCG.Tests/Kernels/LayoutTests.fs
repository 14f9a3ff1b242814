/// Every sparse layout against a plain loop. Each adds up a row from left to right, so the values are equal.
module FunctionalCG.Tests.Kernels.LayoutTests

open System
open System.Numerics
open Expecto
open FunctionalCG
open FunctionalCG.Kernels
open FunctionalCG.Tests.LinearFixtures

let private matrix<'T when 'T :> INumber<'T>> (rows: int) (columns: int) (symmetric: bool) (row: int -> int seq) : SparseMat<'T> =
    let value i j =
        'T
            .CreateChecked(
                sin (
                    float (
                        if symmetric then
                            3 * (i + j) + abs (i - j)
                        else
                            3 * i + 7 * j
                    )
                )
            )

    let entries =
        [| for i in 0 .. rows - 1 do
               for j in Seq.distinct (row i) do
                   if 0 <= j && j < columns then
                       struct (i, j, value i j) |]

    SparseMat.FromTriplets(rows, columns, entries)

let private band<'T when 'T :> INumber<'T>> (offsets: int list) (symmetric: bool) (size: int) : SparseMat<'T> =
    matrix<'T> size size symmetric (fun i -> offsets |> Seq.map ((+) i))

/// Rows of uneven length, with an empty one now and then.
let private scattered<'T when 'T :> INumber<'T>> (rows: int) (columns: int) : SparseMat<'T> =
    let random = Random rows

    matrix<'T> rows columns false (fun i ->
        List.init (if i % 23 = 22 then 0 else random.Next(6, 9)) (fun _ -> random.Next columns))

/// The arrays are longer than they need be, as rented ones are, and what lies beyond is neither read nor written.
let private agrees<'T when 'T :> INumber<'T>> (a: SparseMat<'T>) (layout: SparseLayout<'T>) : unit =
    let x =
        Array.init (a.Columns + 40) (fun j -> 'T.CreateChecked(if j < a.Columns then cos (float j) else nan))

    let y = Array.create (a.Rows + 40) 'T.One
    let expected = y |> Array.mapi (fun i kept -> if i < a.Rows then 'T.Zero else kept)

    for struct (i, j, value) in a.Triplets() do
        let term: 'T = value * x[j]
        expected[i] <- expected[i] + term

    layout.Multiply(x, y)
    holds $"{layout.GetType().Name} agrees with the plain loop on a {a}" (Linq.Enumerable.SequenceEqual(expected, y))

let private over<'T when 'T :> INumber<'T>> (name: string) : Test =
    let unchanged = Unchecked.defaultof<Unchanged<'T>>

    let sliced (a: SparseMat<'T>) =
        SlicedLayout.TryBuild<'T, 'T, Unchanged<'T>>(a.Csr, unchanged)

    let byDiagonals (a: SparseMat<'T>) =
        DiagonalLayout<'T>.TryBuild(a.Csr, unchanged, fun () -> a.IsOwnTranspose)

    let sizes (least: int) =
        [ least..140 ] @ [ 1023; 1024; 1025; 1031; 5000 ]

    let check (build: SparseMat<'T> -> SparseLayout<'T>) (a: SparseMat<'T>) =
        let layout = build a
        holds $"The layout takes a {a}" (not (isNull layout))
        agrees a layout
        agrees a a.Csr

    testList
        name
        [ testCase "diagonals, symmetric or not, at every size" (fun () ->
              for size in sizes 1 do
                  let far = max 1 (size / 3)
                  check byDiagonals (band<'T> [ 0 ] true size)

                  if size > 3 then
                      check byDiagonals (band<'T> [ -far; -1; 0; 1; far ] true size)
                      check byDiagonals (band<'T> [ -far; -1; 0; 1; far ] false size)
                      check byDiagonals (band<'T> [ -1; 1 ] true size)
                      check byDiagonals (band<'T> [ 1; far ] false size)
                      check byDiagonals (band<'T> [ -far ] false size))
          testCase "diagonals with holes" (fun () ->
              check
                  byDiagonals
                  (matrix<'T> 2500 2500 true (fun i ->
                      [ i - 50
                        i
                        i + 50
                        (if i % 50 > 0 then i - 1 else i)
                        (if i % 50 < 49 then i + 1 else i) ])))
          testCase "diagonals with one stray entry, in any row" (fun () ->
              for stray in [ 0..40 ] @ [ 1015..1030 ] @ [ 1080..1094 ] do
                  let row i =
                      seq [ i - 1; i; (if i = stray then i + 5 else i + 1) ]

                  check byDiagonals (matrix<'T> 1100 1100 false row))
          testCase "one entry that differs from its mirror image, or has none, is found anywhere" (fun () ->
              for width in [ 1; 5; 70 ] do
                  let a = band<'T> [ -width .. width ] true 1100
                  let entries = Array.ofSeq (a.Triplets())
                  holds "It is its own transpose" a.IsOwnTranspose

                  for k in 1 .. entries.Length / 23 .. entries.Length - 1 do
                      let struct (i, j, value) = entries[k]

                      for changed in
                          [ Array.updateAt k (struct (i, j, value + 'T.One)) entries
                            Array.removeAt k entries ] do
                          equal (i = j) (SparseMat.FromTriplets(1100, 1100, changed).IsOwnTranspose))
          testCase "slices, square or not, at every size" (fun () ->
              for size in sizes 24 do
                  check sliced (scattered<'T> size (size + 100))

              for size in 1..23 do
                  let a = scattered<'T> size 50

                  agrees
                      a
                      (match sliced a with
                       | null -> a.Csr :> SparseLayout<'T>
                       | layout -> layout))
          testCase "slices at the reach of 16-bit indices, and beyond" (fun () ->
              for reach in [ 65_535; 65_536; 200_000 ] do
                  check sliced (matrix<'T> 1100 (reach + 10) false (fun i -> [ 5; 6 + i; 5 + reach ])))
          testCase "slices with very long rows, and with a block of empty ones" (fun () ->
              check sliced (matrix<'T> 64 400 false (fun i -> seq { 0 .. 240 + i % 40 }))
              check sliced (matrix<'T> 3000 3000 false (fun i -> if i / 1024 = 1 then [] else [ i; 7 * i % 3000 ])))
          testCase "whichever layout is chosen, and the transpose's" (fun () ->
              let arrow =
                  matrix<'T> 3000 3000 true (fun i -> if i = 0 then seq { 0..2999 } else [ 0; i ])

              for a in
                  [ band<'T> [ -150; -1; 0; 1; 150 ] true 22_500
                    scattered<'T> 9000 70_000
                    scattered<'T> 9000 20
                    arrow ] do
                  let transpose = a.Transpose()
                  agrees a a.Layout
                  agrees transpose transpose.Layout

                  holds
                      "It is the transpose"
                      (a.NonZeros = transpose.NonZeros
                       && a.Triplets()
                          |> Seq.forall (fun (struct (i, j, value)) -> 'T.IsZero(transpose[j, i] - value)))) ]

[<Tests>]
let tests =
    testList
        "Kernels.Layouts"
        [ over<float> "double"
          over<float32> "float"
          testCase "scattering the rows gives the transpose's product" (fun () ->
              let a, x, y = scattered<float> 1500 40, wavy 1500, Array.zeroCreate 40
              let rows = [| for struct (i, _, _) in a.Triplets() -> uint16 (i % 1024) |]
              Scatter.AddTransposedProduct(a.Csr, rows, x.ToArray(), y, 0, 1024)
              Scatter.AddTransposedProduct(a.Csr, rows, x.ToArray(), y, 1024, 1500)
              equal (a.Transpose().Apply x) (Vec.Of<float> y)
              let product = Array.create 1500 nan
              Scatter.Product(a.Csr, rows, y, product, 0, 1024)
              Scatter.Product(a.Csr, rows, y, product, 1024, 1500)
              equal (a.Apply(Vec.Of<float> y)) (Vec.Of<float> product))
          testCase "a scaled copy in float has the scaled entries, in every layout" (fun () ->
              for a in
                  [ band<float> [ -1; 0; 1 ] true 1500
                    scattered<float> 1500 1500
                    scattered<float> 30 30 ] do
                  let scale = Array.init a.Rows (fun i -> 1.0f + float32 (i % 5) / 4.0f)

                  let entry (struct (i, j, value)) =
                      struct (i, j, float32 (value * 0.5 * (float scale[i] * float scale[j])))

                  let expected =
                      SparseMat.FromTriplets(a.Rows, a.Columns, Seq.map entry (a.Triplets()))

                  agrees
                      expected
                      (SparseLayout.For(a.Csr, Scaled<float, float32>(0.5, scale, scale), fun () -> a.IsOwnTranspose))) ]
