/// Runs every tests/*.Tests project: Expecto in F#, xUnit in C#.
module Tests

#load "Projects.fsx"

open System.IO
open System.Text.RegularExpressions
open Shell

type Count =
    { Passed: int
      Failed: int
      Skipped: int }

let private total (counts: Count list) =
    { Passed = List.sumBy _.Passed counts
      Failed = List.sumBy _.Failed counts
      Skipped = List.sumBy _.Skipped counts }

let private (|Numbers|_|) (pattern: string) (text: string) =
    Regex.Matches(text, pattern)
    |> Seq.tryLast
    |> Option.map (fun found -> [ for group in Seq.tail found.Groups -> int (group.Value.Replace(",", "")) ])

/// A runner that crashed, ran nothing, or failed without saying which test did, counts as one failure.
let private count (status: int, text: string) =
    let reported =
        match text with
        | Numbers @"([\d,]+) passed, ([\d,]+) ignored, ([\d,]+) failed, ([\d,]+) errored" [ passed; ignored; failed; errored ] ->
            { Passed = passed
              Failed = failed + errored
              Skipped = ignored }
        | Numbers @"Total: (\d+), Errors: (\d+), Failed: (\d+), Skipped: (\d+)" [ all; errors; failed; skipped ] ->
            { Passed = all - failed - skipped
              Failed = errors + failed
              Skipped = skipped }
        | _ -> { Passed = 0; Failed = 1; Skipped = 0 }

    if status = 0 && reported.Passed + reported.Skipped > 0 then
        reported
    else
        { reported with
            Failed = max 1 reported.Failed }

let private runner (project: string) (arguments: string list) =
    let name = Path.GetFileNameWithoutExtension project

    let plain =
        if project.EndsWith ".fsproj" then
            [ "--colours"; "0" ]
        else
            [ "-noColor"; "-noLogo" ]

    dotnet (Projects.assembly (Path.GetDirectoryName project) name :: plain @ arguments)
    |> withVariable "DOTNET_SYSTEM_CONSOLE_ALLOW_ANSI_COLOR_REDIRECTION" "0"

let private runAs (title: string) start =
    printfn $"== {title}"
    start |> observe (printfn "%s") |> count

/// Runs the tests named Kernels again with an instruction set switched off, as on an older or a different processor.
let private runKernelsWithout (switch: string) =
    runner (inRoot "tests/FunctionalCG.Tests/FunctionalCG.Tests.fsproj") [ "--filter"; "Kernels" ]
    |> withVariable switch "0"
    |> runAs $"Kernels, with {switch}=0"

/// The same tests, in a program that carries its own .NET 8 runtime.
let private runKernelsOnNet8 () =
    command (inRoot "tests/FunctionalCG.Net8/bin/Release/net8.0/FunctionalCG.Net8") [ "--colours"; "0" ]
    |> runAs "Kernels, on .NET 8"

/// Prints the count as its last line, and returns the exit status.
let run () =
    let all =
        total
            [ for project in Projects.projectsIn root "tests" "*.Tests" do
                  runner project [] |> runAs (Path.GetFileNameWithoutExtension project)
              runKernelsWithout "DOTNET_EnableAVX512"
              runKernelsWithout "DOTNET_EnableHWIntrinsic"
              runKernelsOnNet8 () ]

    let skipped = if all.Skipped > 0 then $", {all.Skipped} skipped" else ""
    printfn $"{all.Passed} passed, {all.Failed} failed{skipped}"
    sign all.Failed
