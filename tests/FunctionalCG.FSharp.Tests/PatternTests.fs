module FunctionalCG.Tests.PatternTests

open Expecto
open FunctionalCG
open FunctionalCG.FSharp

let private exact = LinearSystem.ofRows [ [ 4Q; 1Q ]; [ 1Q; 3Q ] ] [ 1Q; 2Q ]

[<Tests>]
let tests =
    testList
        "patterns"
        [ test "states are matched by their step, their residual and their ending" {
              let describe (state: LinearState<Rational>) =
                  match state with
                  | Ended(outcome, _) & AtStep(k, x) -> $"{outcome} at {k}: {x}"
                  | Ongoing & ResidualBelow 0.25 -> "near"
                  | Ongoing -> "far"

              let described = ConjugateGradient.iterate exact |> Seq.map describe
              Expect.sequenceEqual described [ "far"; "near"; "Converged at 2: (1/11, 7/11)" ] "the states"
          }

          test "results are matched by their steps and their numbers, also those of a method of one's own" {
              let own =
                  Iteration.unfold (fun x -> x / 2.0) (fun x -> Progress(RelativeResidual = x)) 1.0
                  |> Iteration.until (Stop.relativeResidual 0.2)
                  |> Iteration.run

              match own with
              | Converged x & AfterSteps k -> Expect.equal (x, k) (0.125, 3) "the end"
              | NotConverged(_, message) -> failtest message

              let isFlat =
                  function
                  | GradientBelow 1e-3 -> true
                  | (_: Progress) -> false

              Expect.equal (isFlat (Progress(GradientNorm = 1e-3)), isFlat (Progress(GradientNorm = 2e-3))) (true, false) "‖g‖"
          }

          test "With changes the parts that it names, and keeps the others" {
              let m = Preconditioner.jacobi exact.A
              let full = exact.With(InitialGuess = [| 1Q; 1Q |], Preconditioner = m)
              let changed = full.With(B = [ 5Q; 4Q ])

              Expect.equal
                  (changed.B, changed.InitialGuess, changed.Preconditioner)
                  (Vec.Of(5Q, 4Q), Vec.Of(1Q, 1Q), m)
                  "the parts"

              // These are named arguments, and no comparisons.
              // fsharplint:disable-next-line Hints
              Expect.equal (full.With(InitialGuess = null, Preconditioner = null)) exact "null removes"
              Expect.throwsT<System.ArgumentException> (fun () -> exact.With(B = [ 1Q ]) |> ignore) "each part is checked"
          }

          test "%A shows matrices, systems, states, results and fractions as the prompt does" {
              let result = ConjugateGradient.solveSystem exact

              let values: obj list =
                  [ exact
                    exact.A
                    SparseMat.identity 2
                    result
                    result.State
                    3Q / 8Q
                    Stop.after 3
                    Picture.ofResult result ]

              for value in values do
                  Expect.equal $"%A{value}" $"%A{Fsi.transform value}" "the text"
          }

          test "pictures take named runs" {
              let runs =
                  [ "first", ConjugateGradient.iterate exact
                    "second", SteepestDescent.iterate exact ]

              let picture =
                  [ Picture.convergence runs
                    Picture.path runs
                    Picture.pathOver (*) [ "third", [ Vec.zeros 2; Vec.ones 2 ] ]
                    Picture.spectrum exact.A
                    Picture.ritzValues (ConjugateGradient.solveSystem exact)
                    Picture.pattern (SparseMat.identity 7) ]
                  |> Picture.stack
                  |> Picture.withTitle "All"

              for text in
                  [ ">All<"
                    ">second<"
                    "first: 2 steps"
                    "third: 1 step"
                    "All 2 eigenvalues"
                    "Ritz"
                    "7 × 7" ] do
                  Expect.stringContains (picture.ToSvg()) text "a part"
          } ]
