/// Trying the packages of a fresh clone as a new user would: by the manual's commands, with an empty package cache.
module PackageCheck

#load "Packages.fsx" "ToolCheck.fsx"

open System.Diagnostics
open System.IO
open System.IO.Compression
open System.Text.RegularExpressions
open Shell

let private onBothRuntimes =
    [ "FunctionalCG.FSharp"
      "FunctionalCG.MathNet"
      "FunctionalCG.Properties"
      "FunctionalCG" ]

/// The arguments of the first `dotnet` command on a page that begins with these words.
let private documented (clone: string) (page: string) (words: string) : string list =
    match Regex.Match(File.ReadAllText(Path.Combine(clone, page)), $@"(?m)^dotnet ({Regex.Escape words}[^#\r\n]*)") with
    | found when found.Success -> [ for word in found.Groups[1].Value.Trim().Split ' ' -> word.Trim('"').Replace("$PWD", clone) ]
    | _ -> raise (Failed $"{page} has no `dotnet {words}`.")

/// Clones the committed tree from its git URL, solves the sample with the README's own command, and packs.
let private cloneAndPack (clone: string) =
    run (
        command
            "git"
            [ "-c"
              "advice.detachedHead=false"
              "clone"
              "--quiet"
              $"file://{root}"
              clone ]
    )

    output (
        dotnet (documented clone "README.md" "fsi build.fsx run solve")
        |> inFolder clone
    )
    |> expect "Converged" "a fresh clone solves the sample"

    run (
        dotnet (documented clone "docs/installing.md" "fsi build.fsx pack")
        |> inFolder clone
    )

    Path.Combine(clone, "artifacts", "packages")

let private checkContents (packages: string) (version: string) (name: string) =
    let path = Path.Combine(packages, $"{name}.{version}.nupkg")
    use package = ZipFile.OpenRead path
    use manifest = new StreamReader(package.GetEntry($"{name}.nuspec").Open())

    let parts =
        [ @"README\.md"
          "LICENSE"
          @"/(fcg|FunctionalCG[\w.]*)\.xml"
          "symbols"
          if List.contains name onBothRuntimes then
              yield! [ "lib/net8.0/"; "lib/net10.0/" ]
          if name = "FunctionalCG.Cli" then
              yield! [ for instructionSet in Packages.instructionSets -> $"{instructionSet}.native" ] ]

    [ for entry in package.Entries do
          entry.FullName
      if File.Exists(Path.ChangeExtension(path, "snupkg")) then
          "symbols" ]
    |> String.concat "\n"
    |> expect ("(?s)^" + String.concat "" [ for part in parts -> $"(?=.*{part})" ]) $"{name} is complete"

    if name <> "FunctionalCG" && name <> "FunctionalCG.Cli" then
        manifest.ReadToEnd()
        |> expect (Regex.Escape $"id=\"FunctionalCG\" version=\"[{version}]\"") $"{name} pins the engine"

/// Someone with settings, tools and a package cache of their own, all in this folder.
let private asUser (home: string) (start: ProcessStartInfo) =
    start
    |> inFolder home
    |> withVariable "DOTNET_CLI_HOME" home
    |> withVariable "APPDATA" home
    |> withVariable "DOTNET_ADD_GLOBAL_TOOLS_TO_PATH" "false"
    |> withVariable "NUGET_PACKAGES" (Path.Combine(home, "cache"))

/// Makes a console project, adds the packages to it as the manual says, and returns what the program prints.
let private runProgram (clone: string) (home: string) (name: string, properties: string, packages: string list) (code: string) =
    let project =
        Path.Combine(Directory.CreateDirectory(Path.Combine(home, name)).FullName, "User.csproj")

    File.WriteAllText(Path.Combine(home, name, "Program.cs"), code)

    File.WriteAllText(
        project,
        $"""<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType>{properties}</PropertyGroup></Project>"""
    )

    for package in packages do
        documented clone "docs/installing.md" "add YOUR.csproj"
        |> List.map (function
            | "YOUR.csproj" -> project
            | "FunctionalCG" -> package
            | word -> word)
        |> (dotnet >> asUser home >> output >> ignore)

    output (
        dotnet [ "run"; "--project"; project; "--"; inRoot "samples/plate.mtx" ]
        |> asUser home
    )

let private checkLibraries (clone: string) (home: string) =
    """using FunctionalCG;
       var a = MatrixMarket.Read(args[0]);
       System.Console.Write($"{ConjugateGradient.Solve(a, Vec.Ones(a.Rows)).Outcome} {nameof(FunctionalCG.Mpi.MpiJob)}");"""
    |> runProgram clone home ("net10", "<TargetFramework>net10.0</TargetFramework>", [ "FunctionalCG.Mpi" ])
    |> expect "^Converged MpiJob$" "the C# library solves"

    let net8 =
        "<TargetFramework>net8.0</TargetFramework><SelfContained>true</SelfContained>"
        + "<DisableTransitiveFrameworkReferenceDownloads>true</DisableTransitiveFrameworkReferenceDownloads>"

    """using FunctionalCG;
       foreach (var law in FunctionalCG.Properties.Catalogue.All) law.Check(5, seed: 1);
       var a = MatrixMarket.Read(args[0]).ToMathNet().ToOperator();
       var result = FunctionalCG.FSharp.ConjugateGradient.solve(a, Vec.Ones(a.Rows));
       System.Console.Write($"{result.Outcome} on {System.Environment.Version.Major}");"""
    |> runProgram clone home ("net8", net8, onBothRuntimes)
    |> expect "^Converged on 8$" "four packages work on .NET 8, where the laws hold"

let private checkFsi (home: string) (packages: string) =
    File.WriteAllLines(
        Path.Combine(home, "user.fsx"),
        [ $"#i \"nuget: {packages}\""
          "#r \"nuget: FunctionalCG.FSharp, *-*\""
          "open FunctionalCG"
          "open FunctionalCG.FSharp"
          "let a = MatrixMarket.Read fsi.CommandLineArgs[1]"
          "let states = LinearSystem.create a (Vec.Ones a.Rows) |> ConjugateGradient.iterate"
          "printf \"%O\" (states |> Iteration.until (Stop.relativeResidual 1e-10) |> Iteration.run).Outcome" ]
    )

    output (
        dotnet [ "fsi"; "--warnaserror"; "user.fsx"; inRoot "samples/plate.mtx" ]
        |> asUser home
    )
    |> expect "^Converged$" "the F# library solves in FSI, without a warning"

let check () =
    inTemporaryFolder (fun temporary ->
        let clone = Path.Combine(temporary, "clone")
        let packages = cloneAndPack clone

        let tool =
            Directory.GetFiles(packages, "FunctionalCG.Cli.*.nupkg") |> Array.exactlyOne

        let version =
            (Path.GetFileNameWithoutExtension tool).Substring "FunctionalCG.Cli.".Length

        for project in Directory.GetDirectories(Path.Combine(clone, "src")) do
            checkContents packages version (Path.GetFileName project)

        let home = Directory.CreateDirectory(Path.Combine(temporary, "user")).FullName

        File.WriteAllText(
            Path.Combine(home, "nuget.config"),
            $"""<configuration><packageSources>
                  <clear /><add key="feed" value="{Projects.feed.Value}" allowInsecureConnections="true" />
                </packageSources></configuration>"""
        )

        for words in [ "nuget add source"; "tool install" ] do
            output (dotnet (documented clone "docs/installing.md" words) |> asUser home)
            |> ignore

        checkLibraries clone home
        checkFsi home packages
        ToolCheck.check (Path.Combine(home, ".dotnet", "tools")))
