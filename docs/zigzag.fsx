// Draws docs/zigzag.svg: dotnet fsi build.fsx build && dotnet fsi docs/zigzag.fsx
#I "../src/FunctionalCG.FSharp/bin/Release/net10.0"
#r "FunctionalCG.dll"
#r "FunctionalCG.FSharp.dll"

open FunctionalCG.FSharp

// The quadratic curves gently along an axis that is tilted, and about twelve times as steeply across it.
let system =
    LinearSystem.ofRows [ [ 2.5; -3.75 ]; [ -3.75; 10.5 ] ] [ 0.0; 0.0 ]
    |> LinearSystem.withInitialGuess [ -9.0; -2.6 ]

let untilClose states =
    states |> Iteration.until (Stop.absoluteResidual 0.01)

Picture.path
    [ "Conjugate gradients", untilClose (ConjugateGradient.iterate system)
      "Steepest descent", untilClose (SteepestDescent.iterate system) ]
|> Picture.save $"{__SOURCE_DIRECTORY__}/zigzag.svg"
