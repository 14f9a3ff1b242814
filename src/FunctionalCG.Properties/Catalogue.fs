/// The laws as they apply to FunctionalCG's own methods.
[<RequireQualifiedAccess>]
module FunctionalCG.Properties.Catalogue

open System.Collections.Generic

/// Every law, for each method and scalar that it applies to.
[<CompiledName "All">]
let all: IReadOnlyList<Law> =
    [|
       // Linear methods
       yield! LinearCatalogue.laws
       yield! FamilyCatalogue.laws
       // Nonlinear methods
       yield! MinimizerLaws.ofTheLibrary ()
       // Applications
       FitLaws.exactResidual
       LeontiefLaws.productiveBelowOne |]
