/// The records of the public API: PublicAPI.Shipped.txt beside each library.
/// PublicApiAnalyzers holds the C# libraries to theirs in `lint`, and FunctionalCG.Api.Tests the F# ones in `test`.
module PublicApi

#load "Projects.fsx"

open System.IO
open System.Text.RegularExpressions
open Shell

/// Against an empty record, the analyzer names every public symbol.
let private recordCSharp (folder: string) =
    let write (name: string) (symbols: string seq) =
        File.WriteAllLines(Path.Combine(folder, name), Seq.append [ "#nullable enable" ] symbols)

    write "PublicAPI.Shipped.txt" []
    write "PublicAPI.Unshipped.txt" []

    let analyze =
        [ "--no-dependencies"; "--no-incremental"; "-p:RunAnalyzersDuringBuild=true" ]

    let log =
        dotnet ([ "build"; folder; "--framework"; "net10.0" ] @ analyze)
        |> withVariable "DOTNET_CLI_UI_LANGUAGE" "en"
        |> output

    set [ for found in Regex.Matches(log, "RS0016: Symbol '(.*)' is not part of") -> found.Groups[1].Value ]
    |> write "PublicAPI.Shipped.txt"

/// Takes the API as it now is for the one to keep.
let record () =
    let tests = "tests/FunctionalCG.Api.Tests"
    Projects.build "FunctionalCG.sln"

    dotnet [ Projects.assembly tests (Path.GetFileName tests) ]
    |> withVariable "FCG_RECORD_API" "1"
    |> output
    |> ignore

    for folder in Directory.GetDirectories(inRoot "src") do
        if File.ReadAllText(Path.Combine(folder, "paket.references")).Contains "PublicApiAnalyzers" then
            recordCSharp folder
