/// Restoring, building and starting the solution's projects.
module Projects

#load "Shell.fsx"

open System
open System.IO
open System.Text.Json
open System.Text.RegularExpressions
open Shell

/// The package feed that this machine uses. paket.dependencies and paket.lock know it only as %NUGET_FEED%.
let feed =
    lazy
        match Environment.GetEnvironmentVariable "NUGET_FEED" with
        | null
        | "" ->
            let sources = output (dotnet [ "nuget"; "list"; "source"; "--format"; "short" ])

            let enabled =
                [ for found in Regex.Matches(sources, @"^E\S* (.+)$", RegexOptions.Multiline) -> found.Groups[1].Value.Trim() ]

            match List.sortBy (fun (source: string) -> not (source.StartsWith "http")) enabled with
            | source :: _ -> source
            | [] -> raise (Failed "No NuGet source is enabled. Add one, or set NUGET_FEED.")
        | source -> source

let private restoreTools () =
    Environment.SetEnvironmentVariable("NUGET_FEED", feed.Value)
    output (dotnet [ "tool"; "restore" ]) |> ignore

let private restorePaket =
    lazy
        restoreTools ()
        output (dotnet [ "paket"; "restore" ]) |> ignore

/// Fetches the tools and the locked packages, once.
let restorePackages () = restorePaket.Force()

let restore () =
    restorePackages ()
    run (dotnet [ "restore"; "--verbosity"; "quiet" ])

/// Brings paket.lock up to date with paket.dependencies. Paket writes the feed's address there, so the variable is put back.
let lock () =
    restoreTools ()
    run (dotnet [ "paket"; "install" ])
    let path = inRoot "paket.lock"
    File.WriteAllText(path, Regex.Replace(File.ReadAllText path, @"remote: \S+", "remote: %NUGET_FEED%"))

/// Builds the solution, or the project in a folder for .NET 10 alone, and speaks only on a failure.
let build (target: string) =
    restorePackages ()
    eprintfn $"Building {target}"

    let framework =
        if target.EndsWith ".sln" then
            []
        else
            [ "--framework"; "net10.0" ]

    output (dotnet ([ "build"; target; "--verbosity"; "quiet" ] @ framework))
    |> ignore

/// The project files of a checkout that lie in the folders of `parent` with such a name.
let projectsIn (checkout: string) (parent: string) (pattern: string) : string list =
    [ for folder in Array.sort (Directory.GetDirectories(Path.Combine(checkout, parent), pattern)) do
          yield! Directory.GetFiles(folder, "*.?sproj") ]

/// Calls `work` with a solution filter, which has some projects of a checkout built side by side.
let withSolutionOf (checkout: string) (work: string -> unit) (projects: string list) =
    let solution =
        {| path = Path.Combine(checkout, "FunctionalCG.sln")
           projects = [ for project in projects -> Path.GetRelativePath(checkout, project) ] |}

    inTemporaryFolder (fun folder ->
        let filter = Path.Combine(folder, "some.slnf")
        File.WriteAllText(filter, JsonSerializer.Serialize {| solution = solution |})
        work filter)

/// The assembly of that name which `build` makes of the project in a folder.
let assembly (folder: string) (name: string) =
    inRoot (Path.Combine(folder, "bin", "Release", "net10.0", name + ".dll"))

/// Builds a program, runs it with these arguments, and returns its exit status.
let start (folder: string) (name: string) (arguments: string list) =
    build folder
    handOver (dotnet (assembly folder name :: arguments))

/// Opens F# Interactive with the library built, loaded and opened, and returns its exit status.
let prompt (arguments: string list) =
    let folder = "src/FunctionalCG.FSharp"
    build folder

    let references =
        [ for name in [ "FunctionalCG"; "FunctionalCG.FSharp" ] -> $"--reference:{assembly folder name}" ]

    let script = inRoot "build/prompt.fsx"
    handOver (dotnet ([ "fsi"; "--nologo"; $"--use:{script}" ] @ references @ arguments))
