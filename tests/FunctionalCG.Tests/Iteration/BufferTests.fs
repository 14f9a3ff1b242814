/// Which buffers a storage hands out again, and which never.
module FunctionalCG.Tests.Iteration.BufferTests

open Expecto
open FunctionalCG
open FunctionalCG.Tests.LinearFixtures

let private same (a: obj) (b: obj) : bool = obj.ReferenceEquals(a, b)

[<Tests>]
let tests =
    testList
        "Buffers"
        [ test "unseen, a vector replaces itself, and a released one is taken again at its length" {
              let storage, foreign = Storage<float> false, Vec.Ones 2
              let first, second, third = storage.Take 2, storage.Take 3, storage.Take 4
              holds "Its own are reused" (same first (storage.Replace first) && same second (storage.Replace second))
              holds "A caller's is not" (not (same foreign (storage.Replace foreign)))
              List.iter storage.Release [ foreign; first; second; third ]
              holds "A released one is no longer its own" (not (same first (storage.Take 3)) && same third (storage.Take 4))
              holds "It is taken once" (same first (storage.Take 2) && not (same first (storage.Take 2)))
              holds "And is then its own again" (same first (storage.Replace first))
              storage.Release first
              storage.Release first
              holds "Two releases count as one" (same first (storage.Take 2) && not (same first (storage.Take 2)))
          }
          test "a kept vector is copied only where a step could overwrite it, and into the last copy" {
              let storage, v = Storage<float> false, vec [ 1; 2 ]
              let copy = storage.Keep(v, null)
              holds "A copy" (copy = v && not (same copy v) && same copy (storage.Keep(vec [ 3; 4 ], copy)))

              holds
                  "A pure step overwrites nothing"
                  (let fresh = Storage<float>.Fresh in
                   let own = fresh.Take 2 in
                   not (same own (fresh.Replace own)))

              holds "No copy" (same v (Storage<float>.Fresh.Keep(v, null)))
          }
          test "what a state does not hold is taken again, unless it has been shown" {
              let storage = Storage<float> false
              let first, second, third = storage.Take 1, storage.Take 2, storage.Take 3
              storage.ReleaseAllBut(second, fun held vector -> obj.ReferenceEquals(held, vector))

              holds
                  "The others"
                  (same first (storage.Take 1)
                   && same third (storage.Take 3)
                   && not (same second (storage.Take 2)))

              storage.Detach()
              storage.ReleaseAllBut(second, fun _ _ -> false)
              holds "Not once shown" (not (same first (storage.Take 1)) && not (same second (storage.Replace second)))
          }
          test "a slot of scratch is the same array while its length is" {
              let storage = Storage<float>.Fresh
              let first = storage.Scratch(0, 3)
              holds "Slots differ" (not (same first (storage.Scratch(2, 3))) && same first (storage.Scratch(0, 3)))
              equal 5 (storage.Scratch(0, 5).Length)
          } ]
