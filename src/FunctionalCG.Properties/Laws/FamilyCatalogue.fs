/// The laws of CG's relatives, applied to the library's own.
module internal FunctionalCG.Properties.FamilyCatalogue

open System
open System.Numerics
open FunctionalCG

let private iterates (method: LinearMethod<Rational>) =
    Func<LinearSystem<Rational>, Vec<Rational> seq>(fun system -> method.Iterate system |> Seq.map _.X)

let private block =
    Func<BlockSystem<Rational>, _>(fun system -> BlockConjugateGradient.Iterate system |> Seq.map _.X)

/// Under a preconditioner that does not vary, flexible CG is CG.
let private flexible<'T when 'T :> INumber<'T>> () : Law =
    MethodLaws.obeys (SolverLaws.sameIterates.About "flexible CG") (Func<_, _>(fun _ -> FlexibleConjugateGradient.Method<'T>()))

let laws: Law list =
    [ flexible<Rational>()
      flexible<float>()
      flexible<float32>()
      FamilyLaws.flexibleDescent (iterates (FlexibleConjugateGradient.Method()))
      FamilyLaws.leastResidual (iterates (Minres.Method()))
      FamilyLaws.terminationBarringBreakdown (iterates (BiCGStab.Method()))
      FamilyLaws.blockConjugacy block
      FamilyLaws.noWorseThanAlone block
      FamilyLaws.hermitianConjugacy (iterates (ConjugateGradient.Method())) ]
