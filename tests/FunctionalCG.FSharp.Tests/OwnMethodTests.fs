/// A user's own methods and sequences, from F#.
module FunctionalCG.Tests.OwnMethodTests

open Expecto
open FunctionalCG
open FunctionalCG.FSharp

let private a = ModelProblem.Poisson(8, 8)
let private system = LinearSystem.create a (Vec.Ones a.Rows)
let private states = ConjugateGradient.iterate system
let private met = Stop.relativeResidual 1e-8 <|> Stop.after 2000

/// It has no annotation, and must stay generic.
let private finish states =
    states |> Iteration.until met |> Iteration.run

let private numbers (states: seq<LinearState<float>>) : int list = [ for s in states -> s.Iteration ]

[<Tests>]
let tests =
    testList
        "Own methods"
        [ test "until takes any sequence of our states, and gives one of the same kind" {
              let two = Stop.after 2
              let first = states |> Seq.truncate 9
              let widened: seq<LinearState<float>> = Iteration.until two states
              Expect.equal (states |> Seq.skip 1 |> Iteration.until two |> numbers) [ 1; 2; 3 ] "A seq"
              Expect.equal (List.ofSeq first |> Iteration.until two |> List.length) 3 "A list"
              Expect.equal (Array.ofSeq first |> Iteration.until two |> Array.length) 3 "An array"
              Expect.equal (ResizeArray first |> Iteration.until two).Count 3 "A ResizeArray"
              Expect.equal (numbers widened) [ 0; 1; 2 ] "An iteration as a seq"
              Expect.equal ((states |> Seq.skip 1).Until(met).Run().X) (finish states).X "The result"
              Expect.throwsT<System.ArgumentException> (fun () -> [ 1.0 ] |> Iteration.until two |> ignore) "Not our states"
          }
          test "unfold makes an iteration" {
              let result =
                  1.0
                  |> Iteration.unfold cos (fun x -> Progress(RelativeResidual = abs (cos x - x)))
                  |> finish

              Expect.isTrue result.Converged result.Message
              Expect.floatClose Accuracy.medium result.State 0.7390851332 "The fixed point of the cosine"
          }
          test "every thins, and observe shows spans" {
              let seen = ResizeArray()

              let shown =
                  states
                  |> Iteration.until (Stop.after 7)
                  |> Iteration.every 3
                  |> Iteration.observe (StateObserver(fun view -> seen.Add view.X[7]))
                  |> List.ofSeq

              Expect.equal (numbers shown) [ 0; 3; 6; 7 ] "The steps"
              Expect.equal (List.ofSeq seen) [ for s in shown -> s.X[7] ] "The entries"

              states.Observe(fun view -> seen.Add view.Residual[0]).Until(Stop.after 0).Run()
              |> ignore

              Expect.equal seen[4] 1.0 "The method takes a plain function"
          }
          test "a method is made from functions" {
              let richardson =
                  LinearMethod.create "Richardson iteration" (fun work (s: LinearState<float>) ->
                      let x = work.AddScaled(s.X, 0.2, s.Residual)
                      work.Next(s, x, work.Residual x))

              let counting =
                  LinearMethod.createWith "a counter" (fun work s -> work.Carry(s, scalars = [ 10.0 ])) (fun work s ->
                      work.Next(s, s.X, s.Residual, scalars = [ s.Scalars[0] + 1.0 ]))

              let result = system |> LinearMethod.iterate richardson |> finish
              let second = system |> LinearMethod.start richardson |> LinearMethod.step richardson
              Expect.isTrue result.Converged result.Message
              Expect.equal (second |> LinearMethod.resume richardson |> finish).State result.State "Resumed"
              Expect.equal (system |> LinearMethod.iterate counting |> Seq.item 2).Scalars[0] 12.0 "Its scalar"
          }
          test "a general system stays general with another right-hand side" {
              let general =
                  LinearSystem.general (DenseMat.ofRows [ [ 1.0; 2.0 ]; [ 0.0; 1.0 ] ]) [ 1.0; 1.0 ]

              Expect.equal (general |> LinearSystem.withRightHandSide [ 2.0; 3.0 ]).B[1] 3.0 "b"
          } ]
