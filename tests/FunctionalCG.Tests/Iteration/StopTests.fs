/// Each criterion by itself. Their algebra is a law of FunctionalCG.Properties.
module FunctionalCG.Tests.Iteration.StopTests

open System
open System.Threading
open Expecto
open FunctionalCG
open FunctionalCG.Tests.LinearFixtures

let private states = ConjugateGradient.Iterate(gridSystem 6).Until(Stop.After 12)

let private run (stop: Stop) = states.Until(stop).Run()

/// The index of the first of these scalars at which the criterion holds, and its outcome.
let private first (stop: Stop) (course: Progress list) : (int * Outcome) option =
    let monitor = StopMonitor(stop, null)

    List.indexed course
    |> List.tryPick (fun (k, progress) ->
        monitor.Check(&progress, null)
        |> Option.ofObj
        |> Option.map (fun e -> k, e.Outcome))

let private merits (from: int) (values: float list) : Progress list =
    values
    |> List.mapi (fun k merit -> Progress(Iteration = from + k, Merit = merit))

[<Tests>]
let tests =
    testList
        "Stop"
        [ test "a tolerance is met at equality, and not before" {
              let third = run (Stop.After 3)

              run (Stop.RelativeResidual third.RelativeResidual)
              |> _.Converged
              |> holds "It converges"

              for make, measured in
                  [ Stop.RelativeResidual, Progress(RelativeResidual = 0.5)
                    Stop.AbsoluteResidual, Progress(ResidualNorm = 0.5)
                    Stop.GradientNorm, Progress(GradientNorm = 0.5)
                    Stop.ValueChange, Progress(ValueChange = 0.5)
                    Stop.XChange, Progress(XChange = 0.5)
                    Stop.NormalResidual, Progress(NormalResidual = 0.5) ] do
                  equal (Some(1, Outcome.Converged)) (first (make 0.5) [ Progress(); measured ])
                  equal None (first (make (Math.BitDecrement 0.5)) [ measured ])
          }
          test "stagnation counts from the last new low, or from where the run resumed" {
              equal (Some(4, Outcome.Stagnated)) (first (Stop.Stagnation 2) (merits 0 [ 5; 6; 4; 4; 4; 1 ]))
              equal (Some(2, Outcome.Stagnated)) (first (Stop.Stagnation 2) (merits 7 [ nan; nan; nan ]))
              equal None (first (Stop.Stagnation 1) (merits 0 [ 3; 2; 1 ]))
          }
          test "evaluations count from zero, or from where the run resumed" {
              let course (from: int) =
                  [ for k in 0..5 -> Progress(Iteration = from + k, Evaluations = 10L + 2L * int64 k) ]

              equal (Some(2, Outcome.IterationLimit)) (first (Stop.Evaluations 14L) (course 0))
              equal (Some(3, Outcome.IterationLimit)) (first (Stop.Evaluations 6L) (course 4))
          }
          test "time, a token and predicates each give their outcome" {
              use source = new CancellationTokenSource()

              let cancelling =
                  states.OnProgress(fun p ->
                      if p.Iteration = 2 then
                          source.Cancel())

              run (Stop.Elapsed TimeSpan.Zero) |> ended Outcome.TimeLimit 0
              run (Stop.Elapsed(TimeSpan.FromDays 1.0)) |> ended Outcome.IterationLimit 12

              cancelling.Until(Stop.Cancellation source.Token).Run()
              |> ended Outcome.Cancelled 3

              run (Stop.When(fun p -> p.Iteration = 4 && p.Elapsed > TimeSpan.Zero))
              |> ended Outcome.Stopped 4

              run (Stop.WhenState(fun (s: LinearState<float>) -> s.Iteration = 5))
              |> ended Outcome.Stopped 5
          }
          test "processes vote on each question under the same number at every state" {
              let votes = ResizeArray()

              let agreement =
                  { new Agreement() with
                      member _.Any(question, vote) =
                          votes.Add((question, vote))
                          votes.Count > 3 }

              let monitor =
                  StopMonitor(either (Stop.When(fun _ -> true)) (Stop.Cancellation CancellationToken.None), agreement)

              let progress = Progress()
              equal null (monitor.Check(&progress, null))
              equal Outcome.Cancelled (monitor.Check(&progress, null)).Outcome
              equal [ 0, true; 1, false; 0, true; 1, false ] (List.ofSeq votes)
          }
          test "processes compare their kind of start and their criterion" {
              let described = ResizeArray()

              let shared =
                  { new InnerProduct<float>() with
                      member _.BeginAgreement run =
                          described.Add run
                          null }

              let identity =
                  { new LinearOperator<float>(1, 1) with
                      member _.InnerProduct = shared
                      member this.Transpose() = this
                      member _.Multiply(x: float[], y: float[]) = Array.Copy(x, y, 1) }

              for start in [ null; vec [ 2 ] ] do
                  ConjugateGradient.Iterate(LinearSystem.Of(identity, vec [ 1 ]) |> from start).Until(Stop.After 1).Run()
                  |> ignore

              equal [ "from zero until After(1)"; "from a guess until After(1)" ] (List.ofSeq described)
          }
          test "a criterion that counts can serve again" {
              let stop =
                  both (Stop.After 2) (either (Stop.Stagnation 3) (Stop.When(fun p -> p.Iteration >= 3)))

              equal [ 3; 3 ] [ for _ in 1..2 -> (run stop).Iterations ]
              equal "(After(2) & (Stagnation(3) | When))" (string stop)
          }
          test "a criterion that does not fit the method is refused, wherever it stands" {
              for misfit, cause in
                  [ Stop.ValueChange 1.0, "does not apply"
                    Stop.WhenState(fun (_: string) -> true), "String" ] do
                  for stop in
                      [ misfit
                        either misfit (Stop.After 1)
                        both (Stop.RelativeResidual 1.0) misfit ] do
                      refused [ cause; "conjugate gradients" ] (fun () -> states.Until stop)
          }
          test "nonsense is refused" {
              for argument, make in
                  [ "tolerance", (fun () -> Stop.RelativeResidual -1e-9)
                    "tolerance", (fun () -> Stop.AbsoluteResidual nan)
                    "steps", (fun () -> Stop.After -1)
                    "steps", (fun () -> Stop.Stagnation 0)
                    "limit", (fun () -> Stop.Evaluations -1L)
                    "limit", (fun () -> Stop.Elapsed(TimeSpan -1L))
                    "predicate", (fun () -> Stop.When null)
                    "predicate", (fun () -> Stop.WhenState<obj> null)
                    "left", (fun () -> either null (Stop.After 1))
                    "right", (fun () -> both (Stop.After 1) null) ] do
                  refused [ argument ] make
          } ]
