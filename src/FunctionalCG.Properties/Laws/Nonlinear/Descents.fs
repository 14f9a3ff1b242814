/// What laws 11 to 14 claim of one case.
module internal FunctionalCG.Properties.Descents

open FunctionalCG

let rules: BetaRule list =
    [ BetaRule.FletcherReeves
      BetaRule.PolakRibiere
      BetaRule.PolakRibierePlus
      BetaRule.HestenesStiefel
      BetaRule.FletcherReevesPolakRibiere
      BetaRule.DaiYuan
      BetaRule.HagerZhang ]

let private sizeOf (problem: Problem<float>) : float =
    problem.Solution.Norm() + problem.Start.Norm()

/// The exact search leaves up to 1e-12 of the slope, and each step can magnify that by the condition number.
let linearOnQuadratics (rule: BetaRule) (case: Landscape) : Claim seq =
    let system, n = case.Problem.System, case.Problem.Matrix.Rows

    let options =
        NonlinearOptions(Beta = rule, Search = LineSearch.Exact, Preconditioner = system.Preconditioner)

    let first =
        NonlinearCG.Start(Objective.Quadratic system, case.Problem.Start, options), ConjugateGradient.Start system

    [ 1..n ]
    |> Seq.scan (fun (own, linear: LinearState<float>) _ -> NonlinearCG.Step own, ConjugateGradient.Step linear) first
    |> Seq.mapi (fun k (own, linear) ->
        let error = (own.X - linear.X).Norm() / sizeOf case.Problem
        Claim.AtMost($"{rule} has linear CG's iterate", error, 1e-11 * pown case.Problem.Condition k).At(k).WithIterate own.X)

/// Up to ten steps, as pairs of states, for as long as the fall to be had stands clear of rounding.
let private steps
    (rule: BetaRule)
    (search: LineSearch)
    (case: Landscape)
    (claims: NonlinearState -> NonlinearState -> Claim seq)
    =
    seq {
        let options = NonlinearOptions(Beta = rule, Search = search)

        let mutable s =
            NonlinearCG.Start(Landscape.objective case, Landscape.start case, options)

        Claim.That("the first direction is −g", s.Direction.Equals(-s.Gradient))

        while s.Iteration < 10
              && isNull s.Ending
              && Landscape.isClear case s.Value s.Gradient s.Direction do
            let next = NonlinearCG.Step s

            for claim in claims s next do
                claim.At(next.Iteration).WithIterate next.X

            s <- next
    }

/// The direction is formed anew from the rule's own β, since the method would restart one that broke the law.
let descends (case: Landscape) : Claim seq =
    let c1, c2 = case.C1 / 2.0, case.C2 / 2.0

    let rule, search, least, most =
        match case.Choice % 4 with
        | 0 -> BetaRule.FletcherReeves, LineSearch.StrongWolfe(c1, c2), -1.0 / (1.0 - c2), (2.0 * c2 - 1.0) / (1.0 - c2)
        | 1 ->
            BetaRule.FletcherReevesPolakRibiere, LineSearch.StrongWolfe(c1, c2), -1.0 / (1.0 - c2), (2.0 * c2 - 1.0) / (1.0 - c2)
        | 2 -> BetaRule.DaiYuan, LineSearch.Wolfe(case.C1, case.C2), -infinity, 0.0
        | _ -> BetaRule.HagerZhang, LineSearch.Wolfe(case.C1, case.C2), -infinity, -7.0 / 8.0

    let beta = ref 0.0

    let watched =
        BetaRule.Of(fun turn ->
            beta.Value <- rule.Beta turn
            beta.Value)

    steps watched search case (fun s next ->
        [ if next.GradientNorm > 0.0 then
              let turn = beta.Value * next.Gradient.Dot s.Direction / pown next.GradientNorm 2

              let rounding =
                  1e-12 * (1.0 + abs beta.Value * s.Direction.Norm() / next.GradientNorm)

              Claim.AtMost($"{rule}'s gᵀd/‖g‖² is below its upper bound", turn - 1.0 - most, rounding)
              Claim.AtMost($"{rule}'s gᵀd/‖g‖² is above its lower bound", least - (turn - 1.0), rounding) ])

let zoutendijk (search: float -> float -> LineSearch) (case: Landscape) : Claim seq =
    steps rules[case.Choice % rules.Length] (search case.C1 case.C2) case (fun s next ->
        let due = case.C1 * (1.0 - case.C2) * Landscape.promise case s.Gradient s.Direction
        [ Claim.AtMost("f falls by at least c₁(1 − c₂)/L·cos²θ‖g‖²", due, s.Value - next.Value) ])

/// Within ½ of zero the Hessian exceeds A and changes by at most the ripple a unit, so ‖x₊‖ ≤ ripple/(2λ)·‖x‖².
let newton (case: Landscape) : Claim seq =
    seq {
        let problem, full = case.Problem, NonlinearOptions(Search = LineSearch.FullStep)
        let rounding = Rounding.tolerance<float> problem.Matrix.Rows problem.Condition 1

        let after =
            Newton.Step(Newton.Start(Objective.Quadratic problem.System, problem.Start, full))

        Claim.AtMost("one step ends a quadratic", (after.X - problem.Solution).Norm() / sizeOf problem, rounding)

        let bend, start = case.Ripple / problem.Spectrum[0], Landscape.start case
        let near = Vec.op_Multiply (0.5 / max 1.0 bend / max 1.0 (start.Norm()), start)

        for s, next in
            Newton.Iterate(Landscape.objective case, near, full)
            |> Seq.truncate 5
            |> Seq.pairwise do
            let excess = next.X.Norm() - bend / 2.0 * pown (s.X.Norm()) 2
            Claim.AtMost("the error is squared", excess, rounding * (s.X.Norm() + bend)).At(next.Iteration).WithIterate next.X
    }
