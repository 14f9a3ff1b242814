/// The promise that a program written against a release keeps working, in source and in binary. All that is compared comes from
/// the release's own commit, so no edit of today's records can hide a break.
module Releases

#load "Projects.fsx"

open System.IO
open System.IO.Compression
open System.Text.RegularExpressions
open Shell

/// Add each release's commit. None ever leaves.
let private released = [ "b2f1ec3" ]

let private record = "PublicAPI.Shipped.txt"

/// The files of a commit, kept under artifacts/ so that they are built once.
let private checkOut (commit: string) : string =
    let folder = inRoot $"artifacts/releases/{commit}"

    if not (Directory.Exists folder) then
        inTemporaryFolder (fun temporary ->
            let archive = Path.Combine(temporary, "release.zip")

            match observe ignore (command "git" [ "archive"; "--output"; archive; commit ]) with
            | 0, _ -> ZipFile.ExtractToDirectory(archive, folder)
            | _ -> raise (Failed $"The release {commit} is not in this clone. `git fetch --unshallow` brings it."))

    folder

let private librariesOf (release: string) : string list =
    [ for path in Directory.GetFiles(Path.Combine(release, "src"), record, SearchOption.AllDirectories) ->
          Path.GetFileName(Path.GetDirectoryName path) ]

/// Every line of a release's records must be in today's, which `lint` and `test` hold to the code. These lines show what only
/// compilers see: default values, nullability, and F#'s names and currying.
let checkRecords () =
    let linesOf (tree: string) (library: string) =
        File.ReadAllLines(Path.Combine(tree, "src", library, record))
        // An abstract member may gain a body, and an override may move to a base class. The binary check sees to both.
        |> Seq.filter (fun line -> not (line.StartsWith "override "))
        // A type parameter loses its ! with its `class` constraint. What may be null still differs, by its ?.
        |> Seq.map (fun line -> Regex.Replace(line, "^(abstract|virtual) |!", ""))
        |> set

    // The F# records list a type's interfaces on its line, and it may gain more.
    let isKept (today: Set<string>) (line: string) =
        let parts (text: string) = text.Split " :> "

        today.Contains line
        || today
           |> Seq.exists (fun other ->
               (parts other)[0] = (parts line)[0]
               && set (parts line) - set (parts other) = Set.empty)

    for commit in released do
        let release = checkOut commit

        let lost =
            [ for library in librariesOf release do
                  yield! linesOf release library |> Seq.filter (isKept (linesOf root library) >> not) ]

        lost |> List.iter (eprintfn "Gone or changed: %s")
        require lost.IsEmpty $"every recorded member of {commit} is still recorded"

let private buildIn (release: string) (options: string list) (projects: string list) =
    projects
    |> Projects.withSolutionOf release (fun filter ->
        dotnet (
            [ "build"; filter; "--configuration"; "Release"; "--verbosity"; "quiet" ]
            @ options
        )
        |> inFolder release
        |> output
        |> ignore)

/// The SDK's ApiCompat, on the release's libraries and today's. It also sees base types, constraints and sealing.
let private checkBinaries (commit: string) (release: string) =
    let libraries = librariesOf release

    let assemblies (tree: string) =
        [ for name in libraries -> Path.Combine(tree, "src", name, "bin", "Release", "net10.0", $"{name}.dll") ]

    if not (List.forall File.Exists (assemblies release)) then
        eprintfn $"Building {commit}"
        buildIn release [] (libraries |> List.collect (Projects.projectsIn release "src"))

    [ "apicompat"
      "--enable-rule-cannot-change-parameter-name"
      "--left"
      String.concat "," (assemblies release)
      "--right"
      String.concat "," (assemblies root) ]
    |> (dotnet >> run)

    eprintfn $"ok: what was compiled against {commit} still binds"

/// A new overload can make an old call ambiguous, or defeat F#'s inference. So the release's tests, but for those that were shown
/// its internals, are compiled against today's libraries.
let private checkSources (commit: string) (release: string) =
    let libraryProjects =
        Projects.projectsIn release "src" "*" |> List.map File.ReadAllText

    let isOutsider (project: string) =
        not (
            libraryProjects
            |> List.exists _.Contains($"\"{Path.GetFileNameWithoutExtension project}\"")
        )

    Projects.projectsIn release "tests" "*.Tests"
    |> List.filter isOutsider
    |> buildIn release [ $"""-p:CustomAfterMicrosoftCommonTargets={inRoot "build/AgainstToday.targets"}""" ]

    eprintfn $"ok: the tests of {commit} still compile"

let check () =
    checkRecords ()
    Projects.restorePackages ()

    for commit in released do
        let release = checkOut commit
        librariesOf release |> List.iter (fun name -> Projects.build $"src/{name}")

        for step in [ "tool"; "paket" ] do
            output (dotnet [ step; "restore" ] |> inFolder release) |> ignore

        checkBinaries commit release
        checkSources commit release
