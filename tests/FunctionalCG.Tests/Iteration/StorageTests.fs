/// A state that can be seen never changes, and one that cannot costs nothing.
module FunctionalCG.Tests.Iteration.StorageTests

open System
open System.Threading
open System.Threading.Tasks
open Expecto
open FunctionalCG
open FunctionalCG.Tests.LinearFixtures

/// Its vectors are large enough for the threads.
let private large = lazy (gridSystem 150)

let private bits (v: Vec<float>) : int =
    let mutable hash = HashCode()
    hash.AddBytes(Runtime.InteropServices.MemoryMarshal.AsBytes(ReadOnlySpan(v.ToArray())))
    hash.ToHashCode()

let private print (s: LinearState<float>) =
    bits s.X, bits s.Residual, bits s.Direction

let private steps (count: int) =
    ConjugateGradient.Iterate(large.Value).Until(Stop.After count)

let private stepped =
    lazy
        (List.scan (fun s _ -> ConjugateGradient.Step s) (ConjugateGradient.Start large.Value) [ 1..70 ]
         |> List.map print)

let private allocatedBy (work: unit -> 'Value) : int64 =
    let before = GC.GetAllocatedBytesForCurrentThread()
    work () |> ignore
    GC.GetAllocatedBytesForCurrentThread() - before

let private withThreads (count: int) (work: unit -> 'Value) : 'Value =
    let before = Parallelism.Threads

    try
        Parallelism.Threads <- count
        work ()
    finally
        Parallelism.Threads <- before

let private variants (system: LinearSystem<float>) : LinearSystem<float> list =
    let a = system.A :?> SparseMat<float>

    let halve =
        LinearMap<float>(fun v result ->
            for i in 0 .. v.Length - 1 do
                result[i] <- v[i] / 2.0)

    [ system
      system |> using (Preconditioner.Jacobi a) |> from (Vec.Ones a.Rows)
      system |> using (LinearOperator.Of(a.Rows, halve))
      LinearSystem.Of(LinearOperator.Of(a.Rows, LinearMap<float>(fun v result -> a.Apply(v, result))), system.B) ]

let private kept =
    [ test "states kept here and there never change" {
          let held = ResizeArray()

          for s in steps 70 do
              equal stepped.Value[s.Iteration] (print s)

              if s.Iteration % 9 = 2 then
                  held.Add s

          equal [ for s in held -> stepped.Value[s.Iteration] ] [ for s in held -> print s ]
      }
      test "a vector or an enumerator of one is safe without its state" {
          let held =
              [ for s in steps 70 do
                    if s.Iteration % 9 = 2 then
                        s.Iteration, s.X, s.Residual.GetEnumerator() ]

          for k, x, residual in held do
              let expectedX, expectedResidual, _ = stepped.Value[k]

              equal
                  (expectedX, expectedResidual)
                  (bits x,
                   bits (
                       Vec.Of<float>
                           [| while residual.MoveNext() do
                                  residual.Current |]
                   ))
      }
      testCase "a span is safe without its vector" (fun () ->
          use states = (steps 70).GetEnumerator()

          let advance (count: int) =
              for _ in 1..count do
                  states.MoveNext() |> ignore

          advance 3
          let span = states.Current.X.AsSpan()
          advance 68
          let expected, _, _ = stepped.Value[2]
          equal expected (bits (Vec.Of<float>(span.ToArray()))))
      test "states handed to another thread, or enumerated on changing threads, stay right" {
          equal stepped.Value ([ for s in steps 70 -> Task.Run(fun () -> print s) ] |> List.map _.Result)
          use states = (steps 70).GetEnumerator()

          let next () =
              if states.MoveNext() then
                  Some(print states.Current)
              else
                  None

          equal stepped.Value [ for k in 0..70 -> (if k % 30 < 20 then next () else Task.Run(next).Result).Value ]
      }
      test "a predicate on whole states may keep them" {
          let seen = ResizeArray()

          (steps 5)
              .Until(
                  Stop.WhenState(fun (s: LinearState<float>) ->
                      seen.Add s
                      false)
              )
              .Run()
          |> ignore

          equal stepped.Value[..5] (seen |> Seq.distinctBy _.Iteration |> Seq.map print |> List.ofSeq)
      } ]

let private allocation =
    let vector () = 8L * int64 large.Value.Size

    [ for name, iterate in methods do
          testCase $"a run of {name} allocates no vector after its start" (fun () ->
              for system in variants large.Value do
                  let run (count: int) () =
                      (iterate system).Until(either (Stop.RelativeResidual 0.0) (Stop.After count)).WithHistory().Run()

                  run 1 () |> ignore
                  Expect.isLessThan (allocatedBy (run 25) - allocatedBy (run 1)) (vector ()) "24 more steps"
                  Expect.isLessThan (allocatedBy (run 1)) (7L * vector ()) "The start")
      test "Solve allocates no vector after its start" {
          let solve (count: int) () =
              ConjugateGradient.Solve(large.Value.A, large.Value.B, 0.0, count, Preconditioner.Jacobi large.Value.A)

          solve 1 () |> ignore
          Expect.isLessThan (allocatedBy (solve 25) - allocatedBy (solve 1)) (vector ()) "24 more steps"
      } ]

let private sameBits =
    [ for name, iterate in methods do
          testCase $"{name} gives the same bits run or enumerated, on 1, 2 and 5 threads" (fun () ->
              for system in variants large.Value do
                  let states = (iterate system).Until(Stop.After 6)
                  let expected = withThreads 1 (fun () -> Seq.last states)

                  for threads in [ 1; 2; 5 ] do
                      equal (expected, expected) (withThreads threads (fun () -> states.Run().State, Seq.last states)))
      test "solves side by side, and a solve inside an operator, all end with the same bits" {
          let inner =
              Func<Vec<float>, Vec<float>>(fun v ->
                  (steps 1).Run() |> ignore
                  large.Value.A * v)

          let nested =
              LinearSystem.Of(LinearOperator.Of(large.Value.Size, inner), large.Value.B)

          use gate = new Barrier(4)

          let solve (system: LinearSystem<float>) =
              let work () =
                  gate.SignalAndWait()
                  print (ConjugateGradient.Iterate(system).Until(Stop.After 20).Run().State)

              Task.Factory.StartNew(work, TaskCreationOptions.LongRunning)

          withThreads 3 (fun () ->
              Task.WhenAll(List.map solve [ large.Value; large.Value; large.Value; nested ]).Result
              |> List.ofArray)
          |> equal (List.replicate 4 stepped.Value[20])
      }
      test "the number of threads is from 1 to 1024" {
          for count in [ 0; 1025 ] do
              refused [ string count ] (fun () -> Parallelism.Threads <- count)
      } ]

[<Tests>]
let tests = testSequenced (testList "Storage" (kept @ allocation @ sameBits))
