module FunctionalCG.Tests.RuntimeTests

open Expecto

[<Tests>]
let tests =
    test "the runtime is .NET 8" { Expect.equal System.Environment.Version.Major 8 "the major version" }
