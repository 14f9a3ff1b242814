/// Vectors, matrices and operators.
module FunctionalCG.Tests.Algebra.MatrixTests

open System
open Expecto
open FunctionalCG
open FunctionalCG.Tests.LinearFixtures

let private vectors =
    [ test "vectors add, scale and compare by their entries" {
          let u, v = vec [ 3; -4 ], vec [ 1; 2 ]
          equal [ vec [ 4; -2 ]; vec [ 2; -6 ]; vec [ -3; 4 ]; vec [ 6; -8 ] ] [ u + v; u - v; -u; u * 2.0 ]
          equal (-5.0, 5.0) (u.Dot v, u.Norm())
          equal (hash (vec [ 0.0 ]), true) (hash (vec [ -0.0 ]), vec [ 0.0 ] = vec [ -0.0 ])
          holds "A prefix is another vector" (u <> vec [ 3 ] && u <> v)
      }
      test "a vector shares no array with its user" {
          let entries = [| 1.0; 2.0 |]
          let v = Vec.Of<float> entries
          entries[0] <- 9
          v.ToArray().[1] <- 9
          equal [ 1.0; 2.0 ] (List.ofSeq v)
      }
      test "a norm survives where its square does not" {
          for scale in [ 2.0 ** 1000; 2.0 ** -1070 ] do
              equal (5.0 * scale) ((vec [ 3; 4 ] * scale).Norm())
              equal (50.0 * scale) ((Vec.Ones 2500 * scale).Norm())

          equal (5.0 * 2.0 ** 100) ((singles [ 3.0 * 2.0 ** 100; 4.0 * 2.0 ** 100 ]).Norm())
          holds "A tiny fraction is not zero" ((fractions ("1/1" + String('0', 400))).Norm() > 0.0)
      }
      test "a long vector prints its ends" {
          equal "(1, 1, 1, 1, …, 1; 1,000 entries)" (string (Vec.Ones 1000))
          equal "(1/2, -3)" (string (fractions "1/2 -3"))
      }
      test "misuse of a vector names the cause" {
          refused [ "2 and 3" ] (fun () -> Vec.Ones 2 + Vec.Ones 3)
          refused [ "3 and 2" ] (fun () -> Vec.Ones(3).Dot(Vec.Ones 2))
          refused [ "2 entries" ] (fun () -> Vec.Ones(2).[2])
          refused [ "length" ] (fun () -> Vec.Zeros -1)
          throws<NotSupportedException> [ "Decimal" ] (fun () -> Vec.Ones<decimal> 1)
      } ]

let private matrices =
    [ test "every way to make a matrix gives the same entries, products and transpose" {
          let random = Random 1

          for rows, columns, count in [ 0, 0, 0; 3, 0, 0; 1, 1, 3; 4, 7, 12; 7, 4, 60; 3, 50, 200; 2, 900, 1500 ] do
              let triplets =
                  Array.init count (fun _ -> struct (random.Next rows, random.Next columns, float (random.Next(-4, 5))))

              let entries = Array2D.zeroCreate rows columns

              for struct (i, j, value) in triplets do
                  entries[i, j] <- entries[i, j] + value

              let byRow =
                  Array.init rows (fun row -> triplets |> Array.filter (fun (struct (i, _, _)) -> i = row))

              let starts = Array.scan (fun start (row: _[]) -> start + row.Length) 0 byRow

              let indices, values =
                  Array.unzip [| for struct (_, j, value) in Array.concat byRow -> j, value |]

              let x, y = Vec.Generate(columns, float), Vec.Generate(rows, float)
              let full = DenseMat.Of entries
              equal entries (full.ToArray())

              for a in
                  [ SparseMat.FromTriplets(rows, columns, triplets)
                    SparseMat.FromCsr(rows, columns, starts, indices, values)
                    full.ToSparse() ] do
                  equal (entries, entries) (a.ToArray(), Array2D.init rows columns (fun i j -> a[i, j]))
                  equal (full.Diagonal(), full.Transpose().ToArray()) (a.Diagonal(), a.Transpose().ToArray())

                  equal
                      [ for i in 0 .. rows - 1 -> Array.fold2 (fun sum e v -> sum + e * v) 0.0 entries[i, *] (x.ToArray()) ]
                      (List.ofSeq (a.Apply x))

                  equal (full.Apply x, full.Transpose().Apply y) (a.Apply x, a.Transpose().Apply y)
      }
      test "duplicates add up in the order given" {
          for padding in [ 0; 40; 600 ] do
              let others = [ for j in padding .. -1 .. 1 -> struct (0, j, 1.0) ]

              let a =
                  SparseMat.FromTriplets(
                      1,
                      padding + 1,
                      [ struct (0, 0, 1e20); yield! others; struct (0, 0, -1e20); struct (0, 0, 1.0) ]
                  )

              equal (1.0, padding + 1) (a[0, 0], a.NonZeros)
      }
      test "rows make a dense matrix" {
          equal "2 × 2 dense matrix: [[1, 2], [3, 4]]" (string (DenseMat.OfRows(vec [ 1; 2 ], vec [ 3; 4 ])))
          refused [ "Row 2 has 1 entries" ] (fun () -> DenseMat.OfRows(vec [ 1; 2 ], vec [ 3 ]))
          refused [ "Row 1 is null" ] (fun () -> DenseMat.OfRows(null, vec [ 3 ]))
      }
      test "broken matrices are refused with the place" {
          let csr starts indices () =
              SparseMat.FromCsr(2, 2, Array.ofList starts, Array.ofList indices, [| 1.0; 1.0 |])

          refused [ "3 row starts" ] (csr [ 0; 2 ] [ 0; 1 ])
          refused [ "from 1 to 3" ] (csr [ 1; 2; 3 ] [ 0; 1 ])
          refused [ "fall from 3 to 2" ] (csr [ 0; 3; 2 ] [ 0; 1 ])
          refused [ "[1, 2]"; "count from 0" ] (csr [ 0; 1; 2 ] [ 0; 2 ])
          refused [ "2 values for 1" ] (csr [ 0; 1; 2 ] [ 0 ])
          refused [ "[-1, 0]" ] (fun () -> SparseMat.FromTriplets(2, 2, [ struct (-1, 0, 1.0) ]))
          refused [ "row 1, column 2" ] (fun () -> SparseMat.FromTriplets(2, 2, List.replicate 2 (struct (0, 1, 1e308))))
          refused [ "at most" ] (fun () -> DenseMat.Generate(100_000, 100_000, fun _ _ -> 0.0))
          refused [ "[0, 3]" ] (fun () -> DenseMat.Of(array2D tridiagonal).[0, 3])
      }
      test "one asymmetric entry is found anywhere in a large matrix" {
          let a = grid 60

          for i, j in [ 0, 3599; 3599, 0; 2000, 2001 ] do
              let lopsided (size: float) =
                  SparseMat.FromTriplets(a.Rows, a.Columns, Seq.append (a.Triplets()) [ struct (i, j, size) ])

              refused [ $"({i + 1},{j + 1})" ] (fun () -> LinearSystem.Of(lopsided 1e-3, Vec.Ones a.Rows))
              let rounded = ConjugateGradient.Solve(lopsided 1e-6, Vec.Ones a.Rows)
              holds rounded.Message (rounded.Converged && rounded.Message.Contains "has an asymmetry of")
      } ]

let private operators =
    [ test "a function that adds to its result starts from zeros" {
          let accumulate =
              LinearMap<float>(fun v result ->
                  for i in 0 .. v.Length - 1 do
                      result[i] <- result[i] + float (i + 1) * v[i])

          near
              1e-14
              [ 6; 3; 2 ]
              (LinearSystem.Of(LinearOperator.Of(3, accumulate), vec [ 6; 6; 6 ])
               |> runTo 1e-12)
                  .X
      }
      test "misuse of an operator names the cause" {
          let short = LinearOperator.Of(3, Func<Vec<float>, Vec<float>>(fun _ -> Vec.Ones 2))
          throws<InvalidOperationException> [ "2 entries in place of 3" ] (fun () -> short.Apply(Vec.Ones 3))
          throws<InvalidOperationException> [ "no transpose" ] (fun () -> short.Transpose())
          refused [ "2 entries"; "3 × 3" ] (fun () -> dense tridiagonal * Vec.Ones 2)

          for wrong in [ dense [ [ 1; 0; 0 ] ]; dense [ [ 1 ]; [ 0 ]; [ 0 ] ] ] do
              refused [ "preconditioner"; "3 × 3" ] (fun () -> LinearSystem.Of(dense tridiagonal, vec rhs) |> using wrong)

          refused [ "scale b" ] (fun () -> LinearSystem.Of(dense tridiagonal, Vec.Ones 3 * Double.MaxValue))
      } ]

[<Tests>]
let tests = testList "Algebra" (vectors @ matrices @ operators)
