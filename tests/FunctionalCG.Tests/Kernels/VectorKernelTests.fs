/// Every vector kernel against a plain loop, at every length up to several times the widest unrolled loop.
module FunctionalCG.Tests.Kernels.VectorKernelTests

open System
open System.Numerics
open Expecto
open FunctionalCG
open FunctionalCG.Kernels
open FunctionalCG.Tests.LinearFixtures

let private addScaled<'T when 'T :> INumber<'T>> (x: 'T) (a: 'T) (y: 'T) : 'T =
    let product: 'T = a * y
    x + product

let private dot<'T when 'T :> INumber<'T>> (x: 'T[]) (y: 'T[]) : 'T = Array.fold2 addScaled<'T> 'T.Zero x y

/// Fractions that round, for kernels whose every entry must round as the plain loop does.
let private rounding<'T when 'T :> INumber<'T>> (seed: int) (length: int) : 'T[] =
    Array.init length (fun i -> 'T.CreateChecked(sin (float (seed + 7 * i))))

/// Whole numbers, never zero, whose sums are exact in any order.
let private whole<'T when 'T :> INumber<'T>> (seed: int) (length: int) : 'T[] =
    let random = Random seed
    Array.init length (fun _ -> 'T.CreateChecked(2 * random.Next(-2, 2) + 1))

let private same (where: string) (expected: 'T[]) (actual: 'T[]) : unit =
    holds $"The kernel agrees with the plain loop {where}" (Linq.Enumerable.SequenceEqual(expected, actual))

/// Each range has entries before and after it, which the kernel must leave alone. The output is apart, or is the input.
let private onRanges (longest: int) (input: int -> 'T[]) (kernel: 'T[] -> 'T[] -> int -> int -> unit) (plain: 'T[] -> int -> 'T) =
    let x, other = input 1, input 2

    for start in [ 0; 3 ] do
        for stop in start .. start + longest do
            for inPlace in [ false; true ] do
                let before = if inPlace then x else other
                let result = Array.copy before
                kernel (if inPlace then result else x) result start stop

                let expected =
                    before
                    |> Array.mapi (fun i kept -> if start <= i && i < stop then plain x i else kept)

                same $"on [{start}, {stop})" expected result

let private over<'T when 'T :> INumber<'T>> (name: string) (longest: int) (lengths: int list) : Test =
    let input (seed: int) = rounding<'T> seed (longest + 20)
    let y, w, a, b = input 3, input 4, 'T.CreateChecked 0.3, 'T.CreateChecked -1.7

    let check (title: string) kernel plain =
        testCase title (fun () -> onRanges longest input kernel plain)

    let times (left: 'T) (right: 'T) : 'T = left * right

    testList
        name
        [ check "AddScaled" (fun x r i j -> Simd.AddScaled(x, a, y, r, i, j)) (fun x i -> addScaled x[i] a y[i])
          check "Scale" (fun x r i j -> Simd.Scale(a, x, r, i, j)) (fun x i -> times a x[i])
          check "Multiply" (fun x r i j -> Simd.Multiply(x, y, r, i, j)) (fun x i -> times x[i] y[i])
          check "Advance, x" (fun x r i j -> Simd.Advance(x, a, y, w, b, r, Array.copy y, i, j)) (fun x i ->
              addScaled x[i] a y[i])
          check "Advance, d" (fun d r i j -> Simd.Advance(y, a, d, w, b, Array.copy y, r, i, j)) (fun d i ->
              addScaled w[i] b d[i])
          check
              "AddScaledAndWeigh, r"
              (fun x r i j -> Simd.AddScaledAndWeigh(x, a, y, w, r, Array.copy y, i, j) |> ignore)
              (fun x i -> addScaled x[i] a y[i])
          check
              "AddScaledAndWeigh, z"
              (fun q z i j -> Simd.AddScaledAndWeigh(y, a, q, w, Array.copy y, z, i, j) |> ignore)
              (fun q i -> times w[i] (addScaled y[i] a q[i]))
          testCase "Subtract" (fun () ->
              for length in 0..longest do
                  let x = Array.copy w
                  Simd.Subtract<'T>(x, a, ReadOnlySpan(y, 1, length))

                  same
                      $"at {length}"
                      (w
                       |> Array.mapi (fun i kept -> if i < length then addScaled kept -a y[i + 1] else kept))
                      x)
          testCase "MaxAbs finds the largest wherever it is" (fun () ->
              let x, largest = input 1, 'T.CreateChecked 9

              for stop in 2 .. longest + 1 do
                  for place in 1 .. stop - 1 do
                      let found = Simd.MaxAbs(Array.updateAt place -largest x, 1, stop)
                      same $"at {place} of [1, {stop})" [| largest |] [| found |]

                  let beside = x |> Array.updateAt 0 largest |> Array.updateAt stop largest

                  same
                      $"on [1, {stop})"
                      [| Array.reduce (fun p q -> 'T.Max(p, 'T.Abs q)) (Array.append [| 'T.Zero |] x[1 .. stop - 1]) |]
                      [| Simd.MaxAbs(beside, 1, stop) |])
          testCase "sums, within a block and over many" (fun () ->
              for n in [ 0..longest ] @ lengths do
                  let x, y, w, two = whole<'T> 1 n, whole<'T> 2 n, whole<'T> 3 n, 'T.CreateChecked 2
                  let r = Array.map2 (fun own other -> addScaled own two other) x y

                  let both, weighed =
                      Blas.SquareAndDot(x, y), Simd.AddScaledAndWeigh(x, two, y, w, Array.copy x, Array.copy x, 0, n)

                  same
                      $"at {n}"
                      [| dot x y; dot x x; dot x y; dot r r; dot r r; dot r (Array.map2 times w r) |]
                      [| Blas.Dot(x, y)
                         both.First
                         both.Second
                         Blas.AddScaledAndSquare(x, two, y, Array.copy x)
                         weighed.First
                         weighed.Second |])
          testCase "whole vectors are covered, block by block" (fun () ->
              for n in lengths do
                  let x, y = rounding<'T> 1 n, rounding<'T> 2 n

                  let writes (expected: 'T[]) (kernel: 'T[] -> unit) =
                      let result = Array.create n 'T.One
                      kernel result
                      same $"at {n}" expected result

                  writes x (fun r -> Blas.Copy(x, r))
                  writes (Array.create n 'T.Zero) Blas.Clear
                  writes (Array.map (times a) x) (fun r -> Blas.Scale(a, x, r))
                  writes (Array.map2 times x y) (fun r -> Blas.Multiply(x, y, r))
                  writes (Array.map2 (fun p q -> addScaled p a q) x y) (fun r -> Blas.AddScaled(x, a, y, r))
                  writes (Array.map2 (fun p q -> addScaled p b q) x y) (fun r -> Blas.Advance(x, a, y, x, b, Array.copy x, r))
                  same $"at {n}" [| 'T.CreateChecked 9 |] [| Blas.MaxAbs(Array.updateAt (n - 1) ('T.CreateChecked -9) x) |]) ]

let private longest = 140

let private mixedPrecision =
    let singles (seed: int) = rounding<float32> seed (longest + 20)
    let doubles (seed: int) = rounding<float> seed (longest + 20)
    let scale, narrow, wide = singles 3, singles 4, doubles 4

    [ testCase "Narrow" (fun () ->
          onRanges longest singles (fun _ r i j -> Precision.Convert(wide, scale, 0.3, r, i, j)) (fun _ i ->
              float32 (wide[i] * 0.3 * float scale[i])))
      testCase "Widen" (fun () ->
          onRanges longest doubles (fun _ r i j -> Precision.Convert(narrow, scale, 0.3, r, i, j)) (fun _ i ->
              float narrow[i] * 0.3 * float scale[i]))
      testCase "Blend" (fun () ->
          let blend (x: float32[]) (z: float32[]) (start: int) (stop: int) =
              Array.Copy(x, start, z, start, stop - start)
              Precision.Blend(0.3, narrow, 0.7, scale, -1.1, z, start, stop)

          onRanges longest singles blend (fun z i -> 0.3f * narrow[i] + 0.7f * scale[i] + -1.1f * z[i]))
      testCase "MaxAbs is NaN wherever one is" (fun () ->
          for n in [ 1..40 ] @ [ 3000 ] do
              for place in 0 .. max 1 (n / 40) .. n - 1 do
                  holds $"At {place} of {n}" (Double.IsNaN(Blas.MaxAbs(Array.init n (fun i -> if i = place then nan else 1.0))))

                  holds
                      $"At {place} of {n}"
                      (Single.IsNaN(Blas.MaxAbs(Array.init n (fun i -> if i = place then nanf else 1.0f))))) ]

let private team =
    [ test "many sums at once agree with plain ones" {
          for n in [ 0; 1; 1024; 1025; 20_000 ] do
              let body =
                  ManySums.Body(fun start stop parts ->
                      for k in 0..2 do
                          parts[k] <- float (k * (stop - start)))

              equal [| 0.0; float n; float (2 * n) |] (ManySums.Of(n, 3, body))
      }
      test "every task runs once, and an exception reaches the caller" {
          for count in [ 0; 1; 2; 7; 1000 ] do
              let runs = Array.zeroCreate<int> count
              Team.Run(count, fun task -> Threading.Interlocked.Increment(&runs[task]) |> ignore)
              equal (Array.create count 1) runs

              throws<TimeoutException> [] (fun () ->
                  box (
                      Team.Run(
                          count + 1,
                          fun task ->
                              if task = count then
                                  raise (TimeoutException())
                      )
                  ))
      } ]

[<Tests>]
let tests =
    let blocks = [ 1023; 1024; 1025; 16_383; 16_384; 70_001 ]

    testList
        "Kernels.Vectors"
        [ over<float> "double" longest blocks
          over<float32> "float" longest blocks
          over<Rational> "Rational" 5 [ 1025 ]
          yield! mixedPrecision
          yield! team ]
