module FunctionalCG.Properties.Tests.CatalogueTests

open Expecto
open FunctionalCG.Properties

[<Tests>]
let tests =
    testList "Laws" [ for law in Catalogue.all -> test (string law) { Law.checkWith 200 1L law } ]

/// Cases that take thousands of draws to meet.
[<Tests>]
let rareCases =
    testList
        "Rare cases"
        [ for name, seed in
              [ "fit for CG: multigrid with a near null space (double)", -2600723697244002023L
                "converged fits (double)", 8651592313728321284L
                "refusal (double)", 4751610109752899115L ] ->
              test name { Catalogue.all |> Seq.find (fun law -> string law = name) |> Law.checkWith 1 seed } ]
