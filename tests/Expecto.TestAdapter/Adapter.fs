namespace Expecto.TestAdapter

open System
open System.Reflection
open System.Threading
open Expecto
open Microsoft.VisualStudio.TestPlatform.ObjectModel
open Microsoft.VisualStudio.TestPlatform.ObjectModel.Adapter

/// Shows Expecto's tests to `dotnet test` and to editors, which look for adapters in assemblies named *.TestAdapter.
[<FileExtension ".dll"; DefaultExecutorUri "executor://expecto"; ExtensionUri "executor://expecto">]
type Adapter() =
    let cancellation = new CancellationTokenSource()

    let testsIn (source: string) : (TestCase * FlatTest) list =
        Impl.testFromAssembly (Assembly.LoadFrom source)
        |> Option.toList
        |> List.collect Test.toTestCodeList
        |> List.map (fun test -> TestCase(String.concat "." test.name, Uri "executor://expecto", source), test)

    let run (recorder: IFrameworkHandle) (case: TestCase, test: FlatTest) =
        recorder.RecordStart case

        let config =
            { Impl.ExpectoConfig.defaultConfig with
                printer = Impl.TestPrinters.silent }

        let summary =
            Impl.execTestAsync cancellation.Token config test |> Async.RunSynchronously

        let outcome, message =
            match summary.result with
            | Impl.Passed -> TestOutcome.Passed, null
            | Impl.Ignored reason -> TestOutcome.Skipped, reason
            | Impl.Failed message -> TestOutcome.Failed, message
            | Impl.Error error -> TestOutcome.Failed, string error

        recorder.RecordResult(TestResult(case, Outcome = outcome, ErrorMessage = message, Duration = summary.duration))
        recorder.RecordEnd(case, outcome)

    let runThose (isChosen: TestCase -> bool) (recorder: IFrameworkHandle) (sources: string seq) =
        for case, test in Seq.collect testsIn sources do
            if isChosen case && not cancellation.IsCancellationRequested then
                run recorder (case, test)

    interface ITestDiscoverer with
        member _.DiscoverTests(sources, _, _, sink) =
            sources |> Seq.collect testsIn |> Seq.iter (fst >> sink.SendTestCase)

    interface ITestExecutor with
        member _.RunTests(sources: string seq, context: IRunContext, recorder: IFrameworkHandle) =
            let names = [ "FullyQualifiedName"; "DisplayName" ]
            let filter = context.GetTestCaseFilter(names, fun _ -> null)

            let nameOf (case: TestCase) (property: string) =
                if List.contains property names then
                    box case.FullyQualifiedName
                else
                    null

            runThose (fun case -> isNull filter || filter.MatchTestCase(case, nameOf case)) recorder sources

        member _.RunTests(cases: TestCase seq, _: IRunContext, recorder: IFrameworkHandle) =
            let chosen = set [ for case in cases -> case.Id ]
            runThose (fun case -> chosen.Contains case.Id) recorder (cases |> Seq.map _.Source |> Seq.distinct)

        member _.Cancel() = cancellation.Cancel()
