/// The sparse factorisation on registers of each width, and its symbolic phase against elimination by hand.
module FunctionalCG.Tests.Kernels.PanelKernelTests

open System
open System.Numerics
open System.Runtime.Intrinsics
open System.Threading
open Expecto
open FunctionalCG
open FunctionalCG.Kernels
open FunctionalCG.Preconditioning

/// Diagonally dominant, with entries within a reach of the diagonal.
let private matrix (size: int) (perRow: int) (reach: int) : SparseMat<float> =
    let random = Random(size + reach)

    let entries =
        [| for i in 0 .. size - 1 do
               struct (i, i, 0.5)

               for _ in 1..perRow do
                   let j, value = random.Next(max 0 (i - reach), i + 1), random.NextDouble() - 0.5
                   yield! [ struct (i, j, value); (j, i, value); (i, i, abs value); (j, j, abs value) ] |]

    SparseMat.FromTriplets(size, size, entries)

let private kernels: (string * PanelKernels<float>) list =
    [ "one lane", PanelKernels<float, float, OneLane<float>>()
      "native lanes", PanelKernels<float, Vector<float>, NativeLanes>()
      "wide lanes", PanelKernels<float, Vector512<float>, WideLanes>() ]

let private shapes =
    [ 1, 1, 1; 30, 1, 30; 200, 2, 9; 330, 6, 330; 1500, 3, 40; 1200, 1, 1200 ]

/// The entries below the diagonal of each column of the factor, by eliminating one row after another.
let private fill (a: SparseMat<float>) (places: int[]) : Set<int>[] =
    let columns = Array.create a.Rows Set.empty

    for struct (i, j, _) in a.Triplets() do
        if places[i] > places[j] then
            columns[places[j]] <- columns[places[j]].Add places[i]

    for k in 0 .. a.Rows - 1 do
        if not columns[k].IsEmpty then
            let parent = columns[k].MinimumElement
            columns[parent] <- columns[parent] + columns[k].Remove parent

    columns

[<Tests>]
let tests =
    testList
        "Kernels.Panels"
        [ for size, perRow, reach in shapes do
              let a = lazy (matrix size perRow reach)

              for name, kernels in kernels do
                  test $"%d{size} rows are solved on %s{name}" {
                      let a = a.Value
                      let symbolic = SymbolicFactor.Of(a.Csr, false)
                      let factor = CholeskyFactor.Of(symbolic, a.Csr, a.KnownDiagonal, 1e-16, kernels)
                      let x = Vec.Generate(size, fun i -> sin (float (i + 1)))
                      let solved = (a * x).ToArray()
                      factor.Solve(solved, solved)
                      Expect.isLessThan ((Vec.Of<float> solved - x).Norm()) 1e-11 "the error"
                  }

              test $"the counts and the panels of %d{size} rows hold the fill" {
                  let a = a.Value
                  let symbolic = SymbolicFactor.Of(a.Csr, false)
                  let columns = fill a symbolic.Places

                  for panel in symbolic.Panels do
                      let rows = set (symbolic.RowsBelow(&panel).ToArray())

                      for k in panel.First .. panel.End - 1 do
                          Expect.isEmpty (Set.filter ((<=) panel.End) columns[k] - rows) "rows that the panel lacks"

                  let compressed = CompressedGraph.Of(a.Csr, false)

                  let order =
                      NestedDissection.Order(compressed.Graph, infinity, CancellationToken.None)

                  let tree = EliminationTree.Of(OrderedGraph(compressed.Graph, order))

                  let rowsOf (vertex: int) =
                      [| compressed.FirstRows[vertex] .. compressed.FirstRows[vertex + 1] - 1 |]

                  let places = EliminationTree.Invert(Array.collect rowsOf order)
                  let exact = fill a places

                  let counts =
                      [| for vertex in order -> exact[places[Array.last (rowsOf vertex)]].Count |]

                  Expect.equal tree.Below counts "the rows below each vertex"
              }

          test "the symbolic phase gives up past either limit, and not before" {
              let a = (matrix 1500 3 400).Csr
              let whole = SymbolicFactor.Of(a, false)
              Expect.isNull (SymbolicFactor.Of(a, false, whole.Flops / 2.0)) "past the flops"
              Expect.isNull (SymbolicFactor.Of(a, false, infinity, whole.Entries - 1L)) "past the entries"
              Expect.equal (SymbolicFactor.Of(a, false, whole.Flops, whole.Entries).Order) whole.Order "at both limits"
          } ]
