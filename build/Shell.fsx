/// Child processes, as the build needs them.
module Shell

open System
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions

/// Ends a target with a sentence and no stack trace.
exception Failed of string with
    override this.Message = this.Data0

let root = Path.GetDirectoryName __SOURCE_DIRECTORY__

let inRoot (relativePath: string) = Path.Combine(root, relativePath)

let command (program: string) (arguments: string list) =
    ProcessStartInfo(program, arguments, WorkingDirectory = root)

let dotnet = command "dotnet"

let inFolder (folder: string) (start: ProcessStartInfo) =
    start.WorkingDirectory <- folder
    start

let withVariable (name: string) (value: string) (start: ProcessStartInfo) =
    start.Environment[name] <- value
    start

/// Runs to the end, showing each line of standard output to `echo`. Returns the exit status and all those lines.
let observe (echo: string -> unit) (start: ProcessStartInfo) =
    start.RedirectStandardOutput <- true
    use child = Process.Start start

    let lines =
        Seq.initInfinite (fun _ -> child.StandardOutput.ReadLine())
        |> Seq.takeWhile (isNull >> not)
        |> Seq.map (fun line ->
            echo line
            line)
        |> String.concat "\n"

    child.WaitForExit()
    child.ExitCode, lines

let private failure (start: ProcessStartInfo) (status: int) =
    Failed $"""`{start.FileName} {String.Join(" ", start.ArgumentList)}` ended with status {status}."""

/// Runs a step of the build. What it prints goes to standard error, which keeps standard output for results.
let run (start: ProcessStartInfo) =
    match observe (eprintfn "%s") start with
    | 0, _ -> ()
    | status, _ -> raise (failure start status)

/// Runs quietly and returns the standard output, which is shown only on a failure.
let output (start: ProcessStartInfo) =
    match observe ignore start with
    | 0, text -> text
    | status, text ->
        eprintfn $"{text}"
        raise (failure start status)

/// Reports a check, or ends the target if it does not hold.
let require (holds: bool) (what: string) =
    if holds then
        eprintfn $"ok: {what}"
    else
        raise (Failed $"It is not so that {what}.")

/// The same, for a text that must match a pattern.
let expect (pattern: string) (what: string) (text: string) =
    if not (Regex.IsMatch(text, pattern)) then
        eprintfn $"Expected {pattern} in\n{text}"

    require (Regex.IsMatch(text, pattern)) what

/// Gives the terminal, and Ctrl-C with it, to a program in the caller's folder. Returns its exit status.
let handOver (start: ProcessStartInfo) =
    use _ = Console.CancelKeyPress.Subscribe(fun interrupt -> interrupt.Cancel <- true)
    use child = Process.Start(inFolder Environment.CurrentDirectory start)
    child.WaitForExit()
    child.ExitCode

/// Calls `work` with a new folder outside the checkout, and deletes it afterwards.
let inTemporaryFolder (work: string -> 'T) =
    let folder = Directory.CreateTempSubdirectory "functionalcg-"

    try
        work folder.FullName
    finally
        folder.Delete true
