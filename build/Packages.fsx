/// Making the NuGet packages.
module Packages

#load "Projects.fsx"

open System.IO
open System.Runtime.InteropServices
open Shell

/// Those for which `fcg` is compiled ahead of time on this machine. NativeBuild.cs chooses among them.
let instructionSets: string list =
    match RuntimeInformation.OSArchitecture with
    | Architecture.X64 -> [ "x86-64-v3"; "x86-64-v4" ]
    | Architecture.Arm64 -> [ "armv8-a" ]
    | _ -> []

/// Compiles the command with Native AOT into a folder. That needs a linker, which the SDK lacks, so it may fail.
let private tryCompile (folder: string) (instructionSet: string) : bool =
    eprintfn $"Compiling fcg for {instructionSet}"
    let published = Path.Combine(folder, instructionSet)

    // With _IsPacking, the libraries are built as `dotnet pack` then wants them.
    let options =
        [ "--use-current-runtime"
          "--verbosity"
          "quiet"
          "-p:_IsPacking=true"
          $"-p:IlcInstructionSet={instructionSet}" ]

    match observe ignore (dotnet ([ "publish"; "src/FunctionalCG.Cli"; "--output"; published ] @ options)) with
    | 0, _ ->
        let library =
            [ "fcg.so"; "fcg.dylib"; "fcg.dll" ]
            |> List.map (fun name -> Path.Combine(published, name))
            |> List.find File.Exists

        File.Move(library, published + ".native")
        true
    | _, log ->
        eprintfn $"fcg is packed without native code. It works, but each run first spends up to 0.3 s compiling. The cause:"
        eprintfn $"{log}"
        false

let pack () =
    let folder = inRoot "artifacts/packages"

    if Directory.Exists folder then
        Directory.Delete(folder, true)

    Projects.restorePackages ()

    inTemporaryFolder (fun native ->
        instructionSets |> List.forall (tryCompile native) |> ignore
        eprintfn "Packing"

        Projects.projectsIn root "src" "*"
        |> Projects.withSolutionOf root (fun filter ->
            run (
                dotnet
                    [ "pack"
                      filter
                      "--verbosity"
                      "quiet"
                      "--output"
                      folder
                      $"-p:NativeBuilds={native}" ]
            )))
