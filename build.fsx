// dotnet fsi build.fsx TARGET. It needs only the .NET SDK; with no target, it lists them.
#r "nuget: Bullseye, 6.1.0"
#load "build/Projects.fsx" "build/Tests.fsx" "build/Style.fsx" "build/Packages.fsx"
#load "build/ToolCheck.fsx" "build/PackageCheck.fsx" "build/Releases.fsx" "build/PublicApi.fsx"

open System
open Bullseye
open Shell

let solution = "FunctionalCG.sln"

/// Targets that are programs: all that follows the name is theirs, and so are standard output and the exit status.
let programs: (string * string * (string list -> int)) list =
    [ "run", "Runs fcg, as in `run solve samples/plate.mtx`", Projects.start "src/FunctionalCG.Cli" "fcg"
      "bench", "Runs the benchmark suites named, or all", Projects.start "tests/FunctionalCG.Benchmarks" "FunctionalCG.Benchmarks"
      "verify",
      "Checks every law: [--cases N] [--seed S] [--law TEXT]",
      Projects.start "tests/FunctionalCG.Verify" "FunctionalCG.Verify"
      "mutate",
      "Lists the mutants of Linear/ and Iteration/ that no test kills: [SECONDS for each]",
      fun arguments ->
          Projects.build solution
          Projects.start "tests/FunctionalCG.Mutation" "FunctionalCG.Mutation" arguments
      "repl", "Opens F# Interactive with the library loaded", Projects.prompt
      "test",
      "Runs every test",
      fun _ ->
          Projects.build solution
          Tests.run () ]

/// Targets that are steps: a name, a description, the steps that come first, and the work.
let steps: (string * string * string list * (unit -> unit)) list =
    [ "restore", "Fetches the tools and the locked packages", [], Projects.restore
      "lock", "Updates paket.lock after an edit of paket.dependencies", [], Projects.lock
      "build", "Builds everything", [], (fun () -> Projects.build solution)
      "lint", "Runs the analyzers, dotnet format, Fantomas and FSharpLint", [ "restore" ], Style.lint
      "format", "Formats all C# and F#", [ "restore" ], Style.format
      "pack", "Writes the NuGet packages to artifacts/packages", [], Packages.pack
      "check-packages", "Clones the last commit, packs it, and tries the packages as a user", [], PackageCheck.check
      "check-releases", "Checks that programs written against a release still compile and bind", [], Releases.check
      "api", "Records the public API, after a change that is meant", [], PublicApi.record >> Releases.checkRecords ]

let runSteps (arguments: string list) =
    let targets = Targets()

    for name, description, first, work in steps do
        targets.Add(name, description, first, Action work)

    let plain = if Console.IsErrorRedirected then [ "--no-color" ] else []
    targets.RunAndExitAsync(arguments @ plain, (fun error -> error :? Failed), outputWriter = Console.Error).Wait()
    0

let listTargets () =
    let all =
        [ for name, description, _, _ in steps -> name, description ]
        @ [ for name, description, _ in programs -> name, description ]

    for name, description in all do
        printfn $"%-16s{name}{description}"

    0

let (|Program|_|) (target: string) =
    programs
    |> List.tryPick (fun (name, _, start) -> if name = target then Some start else None)

// fsi.CommandLineArgs rewrites arguments that look like the compiler's. A first `--` hides `--help` from dotnet itself.
let arguments =
    Environment.GetCommandLineArgs()
    |> Seq.skipWhile (fun argument -> not (argument.EndsWith "build.fsx"))
    |> Seq.tail
    |> List.ofSeq

try
    match arguments with
    | [] -> listTargets ()
    | Program start :: "--" :: rest
    | Program start :: rest -> start rest
    | _ -> runSteps arguments
with Failed message ->
    eprintfn $"{message}"
    2
|> exit
