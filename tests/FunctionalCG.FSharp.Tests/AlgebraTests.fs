module FunctionalCG.Tests.AlgebraTests

open Expecto
open FunctionalCG
open FunctionalCG.FSharp

/// The engine's properties check the arithmetic. This checks that F# reaches it.
let inline private operators (number: int -> 'T) =
    let rowsOf (rows: int list list) : 'T list list = List.map (List.map number) rows
    let vector (entries: int list) : Vec<'T> = Vec.ofList (List.map number entries)

    let expect (rows: int list list) (actual: LinearOperator<'T>) =
        let columns = [ actual.Apply(vector [ 1; 0 ]); actual.Apply(vector [ 0; 1 ]) ]
        Expect.equal columns (List.transpose rows |> List.map vector) $"{actual}"

    let k = SparseMat.ofRows (rowsOf [ [ 2; -4 ]; [ 0; 6 ] ])
    let m = SparseMat.ofDiagonal (vector [ 1; 3 ])
    let d = SparseMat.toDense k
    expect [ [ 5; -8 ]; [ 0; 15 ] ] (m + k * number 2)
    expect [ [ -2; 2 ]; [ 0; -6 ] ] (-m - k / number 2)
    expect [ [ 4; -8 ]; [ -8; 52 ] ] (SparseMat.transpose k * k)
    expect [ [ 3; 0 ]; [ -4; 21 ] ] (DenseMat.transpose d * DenseMat.ofDiagonal (vector [ 1; 3 ]) + m)
    expect [ [ 5; -16 ]; [ 0; 27 ] ] (LinearOperator.sum k m + LinearOperator.product k m)
    expect [ [ 6; 0 ]; [ -4; 2 ] ] (SparseMat.submatrix [ 1; 0 ] [ 1; 0 ] k)
    expect [ [ 0; 6 ] ] (DenseMat.submatrix [ 1 ] [ 0; 1 ] d)
    expect [ [ 8; -4 ]; [ -4; 8 ] ] (SparseMat.ofElements 2 [ [ 0; 1 ], d; [ 1; 0 ], d ])
    Expect.equal (k * [| number 1; number 1 |] / number 2) (vector [ -1; 3 ]) "an array"
    Expect.equal (SparseMat.row 1 k) [| 1, number 6 |] "a row"

[<Tests>]
let tests =
    testList
        "algebra"
        [ test "matrices have operators over each scalar" {
              Expect.equal ((SparseMat.identity 1 + 0.5 * SparseMat.identity 1)[0, 0]) 1.5 "a factor on the left"
              operators float
              operators float32
              operators (fun (n: int) -> Rational(bigint n, 1I))
          }

          test "slices are those of arrays, also beyond the ends" {
              let entries = [| 1.0; 2.0; 3.0 |]
              let table = Array2D.init 3 3 (fun i j -> float (3 * i + j))

              for first, last in List.allPairs [ -1 .. 4 ] [ -2 .. 4 ] do
                  Expect.equal ((Vec.ofArray entries)[first..last] |> Vec.toArray) entries[first..last] "a vector"
                  Expect.equal ((SparseMat.ofArray2D table)[first..last, *] |> SparseMat.toArray2D) table[first..last, *] "rows"

                  Expect.equal
                      ((DenseMat.ofArray2D table)[1.., first..last] |> DenseMat.toArray2D)
                      table[1.., first..last]
                      "columns"
          }

          test "vectors are mapped, picked and copied" {
              let v, target = Vec.ofList [ 1.0; 5.0 ], [| 0.0; 0.0; 9.0 |]
              Vec.map2 (-) (Vec.subvector [ 1; 0 ] v) v |> Vec.copyTo target
              Expect.equal target [| 4.0; -4.0; 9.0 |] "the entries"
              Expect.equal (SparseMat.identity 2 * v, DenseMat.identity 2 * v[0..]) (v, v) "identities"
          }

          test "a builder takes arrays" {
              let builder = SparseMatBuilder<float>(3, 3)
              builder.Add([| 0; 2 |], array2D [ [ 1.0; 2.0 ]; [ 3.0; 4.0 ] ])
              builder.Add([| 2 |], DenseMat.identity 1)
              builder.Add(0, 0, 1)

              Expect.sequenceEqual
                  (builder.Build() |> SparseMat.triplets)
                  [ 0, 0, 2.0; 0, 2, 2.0; 2, 0, 3.0; 2, 2, 5.0 ]
                  "the sum"
          }

          test "integer literals become floats where the scalar is known" {
              Expect.equal (ConjugateGradient.solve (SparseMat.identity 2) [ 1; 2 ]).X (Vec.Of [ 1; 2 ]) "x"
          } ]
