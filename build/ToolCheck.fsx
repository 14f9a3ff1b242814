/// Trying the installed `fcg`. The tests run its portable code, so here its native code must give the same results.
module ToolCheck

#load "Shell.fsx"

open System.IO
open System.IO.Compression
open System.Text.RegularExpressions
open Shell

/// The least that makes a workbook: the coefficients of two sectors.
let private writeWorkbook (path: string) =
    let main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"

    let relations =
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

    let row (a: float) (b: float) =
        $"<row><c><v>{a}</v></c><c><v>{b}</v></c></row>"

    use workbook = ZipFile.Open(path, ZipArchiveMode.Create)

    for name, xml in
        [ "workbook.xml",
          $"""<workbook xmlns="{main}" xmlns:r="{relations}"><sheets><sheet name="A" sheetId="1" r:id="a"/></sheets></workbook>"""
          "_rels/workbook.xml.rels",
          $"""<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
                <Relationship Id="a" Type="{relations}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>"""
          "worksheets/sheet1.xml",
          $"""<worksheet xmlns="{main}"><sheetData>{row 0.15 0.25}{row 0.2 0.05}</sheetData></worksheet>""" ] do
        use part = new StreamWriter(workbook.CreateEntry($"xl/{name}").Open())
        part.Write xml

let private runs (fcg: string) : (string * string list) list =
    let plate = inRoot "samples/plate.mtx"
    let solve = [ "solve"; plate; "--json"; "--out"; "x.mtx" ]

    [ fcg, solve @ [ "--plot"; "plot.html" ]
      for preconditioner in [ "ssor"; "ic"; "amg"; "cholesky" ] do
          fcg, solve @ [ "--precond"; preconditioner ]
      fcg, [ "lstsq"; plate; "--damping"; "0.1"; "--out"; "x.mtx" ]
      fcg, [ "leontief"; inRoot "samples/economy.csv"; "--json" ]
      fcg,
      [ "leontief"
        inRoot "tests/FunctionalCG.Cli.Tests/Tables/Fixtures/two-sectors.xls" ]
      fcg, [ "leontief"; "../table.xlsx" ]
      "mpirun.openmpi",
      [ "--allow-run-as-root"; "--oversubscribe"; "-n"; "2"; fcg ]
      @ solve
      @ [ "--mpi" ] ]

/// What a run prints, but for its times, and what it writes. MPI stays on this machine.
let private resultsOf (folder: string) (program: string, arguments: string list) : string list =
    let work = Directory.CreateDirectory(Path.Combine(folder, "work"))

    let printed =
        command program arguments
        |> inFolder work.FullName
        |> withVariable "OMPI_MCA_btl" "self,vader"
        |> withVariable "OMPI_MCA_pml" "ob1"
        |> withVariable "OMPI_MCA_oob_tcp_if_include" "lo"
        |> output

    let written =
        [ for path in Array.sort (Directory.GetFiles work.FullName) -> File.ReadAllText path ]

    work.Delete true
    Regex.Replace(printed, "(?im)^.*seconds.*$", "") :: written

/// Whether the runtime had to compile any of the engine for a solve, with AVX2 switched on or off.
let private compilesTheEngine (fcg: string) (folder: string) (avx2: bool) : bool =
    let log = Path.Combine(folder, $"compiled-{avx2}.txt")

    command fcg [ "solve"; inRoot "samples/plate.mtx" ]
    |> withVariable "DOTNET_EnableAVX2" (if avx2 then "1" else "0")
    |> withVariable "DOTNET_JitDisasmSummary" "1"
    |> withVariable "DOTNET_JitStdOutFile" log
    |> output
    |> expect "Converged" $"""the tool solves {if avx2 then "as it is" else "without AVX2"}"""

    File.ReadAllText(log).Contains "FunctionalCG.Kernels"

/// Checks the tool that is installed in this folder, and leaves it without its native code.
let check (tools: string) =
    let fcg = Path.Combine(tools, "fcg")

    output (command fcg [ "solve"; "--help" ])
    |> expect "fcg solve" "the tool has help"

    inTemporaryFolder (fun folder ->
        if System.Runtime.Intrinsics.X86.Avx2.IsSupported then
            require (not (compilesTheEngine fcg folder true)) "it runs native code"
            require (compilesTheEngine fcg folder false) "an older processor gets the portable code"

        writeWorkbook (Path.Combine(folder, "table.xlsx"))
        let native = List.map (resultsOf folder) (runs fcg)

        Directory.GetFiles(tools, "*.native", SearchOption.AllDirectories)
        |> Array.iter File.Delete

        for (_, arguments) as run, results in List.zip (runs fcg) native do
            let words = arguments |> List.map Path.GetFileName |> String.concat " "
            require (resultsOf folder run = results) $"native and portable code agree on {words}")
