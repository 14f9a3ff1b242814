/// The pure decision of a confirming run: the table in docs/architecture.md, and what holds for all evidence.
module FunctionalCG.Tests.Iteration.DecisionTests

open System
open Expecto
open FunctionalCG
open FunctionalCG.Tests.LinearFixtures

let private met = Ending(Outcome.Converged, "met")
let private limit = Ending(Outcome.IterationLimit, "limit")
let private breakdown = Ending(Outcome.NotPositiveDefinite, "breakdown")
let private vanished = Ending(Outcome.Stagnated, "vanished", IsSpent = true)
let private exact = Ending(Outcome.Converged, "exact", IsSpent = true)

let private unmet (merit: float) = Reading(merit, null, true)
let private fresh = Confirmation(1.0, 1e-16)
let private tired = Confirmation(1.0, 1e-16, true, true, 4)

let private ends (ending: Ending) (mayReturnBest: bool) =
    Decision(Course.End, ending, mayReturnBest)

let private checkedAs (claim: Reading) (own: Ending) (truth: Reading) =
    Evidence(claim, own, true, Nullable truth, false)

let private claimsMet = checkedAs (Reading(1e-9, met, false)) null

let private table =
    [ "nothing is due", fresh, Evidence(unmet 1e-16, null, true), Decision Course.GoOn
      "no tolerance waits", fresh, Evidence(Reading(1e-17, null, false), null, true), Decision Course.GoOn
      "the criterion holds", fresh, Evidence(Reading(0.5, limit, true), null, true), Decision Course.Check
      "the method ends", fresh, Evidence(unmet 0.5, breakdown, true), Decision Course.Check
      "the claim is below rounding", fresh, Evidence(unmet 1e-17, null, true), Decision Course.Check
      "the truth meets it", fresh, checkedAs (unmet 1.0) breakdown (Reading(1e-9, met, false)), ends met false
      "a breakdown", fresh, checkedAs (unmet 1.0) breakdown (Reading(nan, limit, true)), ends breakdown true
      "the truth is not finite", fresh, claimsMet (Reading(infinity, limit, true)), ends Confirmation.NonFiniteResidual true
      "spent, and accepted",
      fresh,
      Evidence(unmet 0.0, vanished, true, Nullable(Reading(1e-9, limit, false)), true),
      ends Confirmation.NothingLeftToDo false
      "spent, and exact", fresh, Evidence(unmet 0.0, exact, true, Nullable(Reading(0.0, null, false)), true), ends exact false
      "spent, and not accepted", fresh, checkedAs (unmet 0.0) vanished (Reading(0.1, null, false)), ends vanished false
      "a limit by the truth", fresh, claimsMet (Reading(0.1, limit, true)), ends limit true
      "a limit by the claim", fresh, checkedAs (Reading(0.1, limit, true)) null (unmet 0.5), ends limit true
      "little drift", tired, claimsMet (unmet 2e-9), Decision Course.GoOn
      "no restart is possible", fresh, Evidence(unmet 0.1, null, false, Nullable(unmet 0.3)), ends Confirmation.OutOfReach false
      "nor after the last direction", fresh, Evidence(unmet 0.1, vanished, false, Nullable(unmet 0.1)), ends vanished false
      "restarts are fruitless", tired, claimsMet (unmet 0.9), ends Confirmation.OutOfReach true
      "restarts still help", tired, claimsMet (unmet 0.89), Decision Course.Restart
      "drift", fresh, claimsMet (unmet 2.1e-9), Decision Course.Restart
      "spent short of the tolerance", fresh, checkedAs (unmet 0.1) vanished (unmet 0.1), Decision Course.Restart ]

/// The decision only compares merits, so these stand for all.
let private everything: (Confirmation * Evidence) seq =
    let readings =
        [ for merit in [ 0.0; 1e-17; 1e-9; 0.6; 0.95; 3.0; infinity; nan ] do
              for verdict, isUnmet in [ null, true; null, false; met, false; met, true; limit, true; limit, false ] ->
                  Reading(merit, verdict, isUnmet) ]

    seq {
        for known in
            [ fresh
              Confirmation(1.0, 1e-3, true)
              Confirmation(1.0, 1e-3, true, true, 3)
              tired ] do
            for claim in readings do
                for truth in Nullable() :: [ for reading in readings -> Nullable<Reading> reading ] do
                    for own in [ null; breakdown; vanished; exact ] do
                        for canRestart, isAccepted in [ true, true; true, false; false, true; false, false ] ->
                            known, Evidence(claim, own, canRestart, truth, isAccepted)
    }

let private is (outcome: Outcome) (ending: Ending) =
    not (isNull ending) && ending.Outcome = outcome

let private properties: (string * (Confirmation -> Evidence -> Decision -> bool)) list =
    [ "a run ends or restarts only after a check, and checks once",
      (fun _ e d ->
          if e.Truth.HasValue then
              d.Course <> Course.Check
          else
              d.Course <= Course.Check)
      "there is an ending just if the run ends", (fun _ _ d -> (d.Course = Course.End) <> isNull d.Ending)
      "only the truth brings convergence",
      (fun _ e d ->
          not (is Outcome.Converged d.Ending)
          || is Outcome.Converged e.Truth.Value.Verdict
          || (e.Own.IsSpent
              && not e.Truth.Value.ToleranceUnmet
              && (e.IsAccepted || e.Own = exact)))
      "a truth that meets the criterion is never passed over",
      (fun _ e d ->
          not (e.Truth.HasValue && is Outcome.Converged e.Truth.Value.Verdict)
          || d = ends met false)
      "no run goes past a limit or a breakdown",
      (fun _ e d ->
          (e.Claim.Verdict <> limit && e.Own <> breakdown)
          || d.Course = Course.Check
          || d.Course = Course.End)
      "a state with an ending is never stepped from", (fun _ e d -> isNull e.Own || d.Course <> Course.GoOn)
      "a restart is possible, is from a finite x, and brings the end nearer",
      (fun known e d ->
          d.Course <> Course.Restart
          || (let struct (next, _) = known.AfterRestarting e.Truth.Value.Merit

              e.CanRestart
              && Double.IsFinite e.Truth.Value.Merit
              && next.FruitlessRestarts <= 4
              && (not known.HasRestarted
                  || next.BestMerit < 0.9 * known.BestMerit
                  || next.FruitlessRestarts = known.FruitlessRestarts + 1)))
      "the best x only gets better, and after a check no claim chooses it",
      (fun known e d ->
          let struct (next, isBest) = known.AfterGoingOn e

          d.Course <> Course.GoOn
          || ((if isBest then
                   next.BestMerit < known.BestMerit
               else
                   next.BestMerit = known.BestMerit)
              && next.HasChecked = (known.HasChecked || e.Truth.HasValue)
              && not (isBest && known.HasChecked && not e.Truth.HasValue))) ]

[<Tests>]
let tests =
    testList
        "Decision"
        [ for name, known, evidence, expected in table do
              test name { equal expected (known.Decide evidence) }
          test "an x becomes the best by a digit's gain, in the truth where that is known" {
              let after (evidence: Evidence) =
                  let struct (known, isBest) = fresh.AfterGoingOn evidence
                  known.BestMerit, isBest

              equal (0.05, true) (after (Evidence(unmet 0.05, null, true)))
              equal (1.0, false) (after (Evidence(unmet 0.1, null, true)))
              equal (0.08, true) (after (checkedAs (unmet 0.05) null (unmet 0.08)))
              equal (1.0, false) (after (checkedAs (unmet 0.08) null (unmet 0.15)))
          }
          test "the properties hold for all evidence" {
              for known, evidence in everything do
                  let decision = known.Decide evidence

                  for name, holds in properties do
                      if not (holds known evidence decision) then
                          failtest $"Not true that {name}: {known}, {evidence}, {decision}"
          } ]
