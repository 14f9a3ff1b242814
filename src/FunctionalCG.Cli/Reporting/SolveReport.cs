using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace FunctionalCG.Cli;

/// <summary>What <c>solve</c> and <c>lstsq</c> print, for people or as JSON.</summary>
internal sealed record SolveReport
{
    public required Outcome Outcome { get; init; }

    public required int Iterations { get; init; }

    public required double RelativeResidual { get; init; }

    public required string Message { get; init; }

    /// <summary>The estimated relative error of x, or NaN.</summary>
    public double ErrorEstimate { get; init; } = double.NaN;

    public int TrustedDigits { get; init; }

    public double ConditionEstimate { get; init; } = double.NaN;

    /// <summary>The choice of <c>--method</c>, for the command that has one.</summary>
    public string? Method { get; init; }

    /// <summary>How each right-hand side ended, if there are several.</summary>
    public IReadOnlyList<ColumnResult<double>> ByColumn { get; init; } = [];

    /// <summary>Whether each column of <see cref="X"/> is the equivalent real vector of a complex one.</summary>
    public bool IsComplex { get; init; }

    public required long Rows { get; init; }

    public required long Columns { get; init; }

    public required long NonZeros { get; init; }

    /// <summary>The file that b came from, or null for all ones.</summary>
    public required string? Rhs { get; init; }

    public required string Preconditioner { get; init; }

    public string? PreconditionerDescription { get; init; }

    /// <summary>Whether the preconditioner was left to <c>auto</c>.</summary>
    public bool IsAutomatic { get; init; }

    public string PreconditionerText =>
        (Preconditioner == "none" ? Preconditioner : PreconditionerDescription ?? Preconditioner)
        + (IsAutomatic ? " (chosen by auto)" : "");

    public int Threads { get; init; } = Parallelism.Threads;

    public required TimeSpan Read { get; init; }

    /// <summary>All between reading and the first step.</summary>
    public required TimeSpan Setup { get; init; }

    public required TimeSpan Solve { get; init; }

    /// <summary>More lines for people. The JSON's keys are fixed.</summary>
    public IReadOnlyList<(string Label, string Text)> Details { get; init; } = [];

    /// <summary>How the files were read, where there was a choice.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>The columns of x, if they are to be shown.</summary>
    public IReadOnlyList<Vec<double>> X { get; init; } = [];

    public int Status => Outcome == Outcome.Converged ? ExitStatus.Converged : ExitStatus.NotConverged;

    public void Print(bool json, SolutionFile solution)
    {
        (solution.TakesStandardOutput ? Console.Error : Console.Out).WriteLine(json ? ToJson() : ToText());
        if (solution.Hint is { } hint)
            Console.Error.WriteLine(hint);
    }

    private static void WriteNumber(Utf8JsonWriter json, string name, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumber(name, value);
        else
            json.WriteNull(name);
    }

    private static void WriteArray<T>(Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (var item in items)
            write(item);
        json.WriteEndArray();
    }

    private static string NameOf(Outcome outcome) => JsonNamingPolicy.CamelCase.ConvertName($"{outcome}");

    private string Entry(Vec<double> x, int i) =>
        IsComplex ? $"{$"{x[2 * i]:G8} {(x[2 * i + 1] < 0 ? '-' : '+')} {Math.Abs(x[2 * i + 1]):G8}i",-36}" : $"{x[i],-18:G8}";

    // A complex entry is a pair.
    private void WriteColumn(Utf8JsonWriter json, string? name, Vec<double> x)
    {
        if (IsComplex)
            WriteArray(json, name, x.Chunk(2), pair => WriteArray(json, null, pair, json.WriteNumberValue));
        else
            WriteArray(json, name, x, json.WriteNumberValue);
    }

    private string ToText()
    {
        (string Label, string Text)[] lines =
        [
            ("matrix", $"{Rows:N0} × {Columns:N0}, {NonZeros:N0} nonzeros{(IsComplex ? ", complex" : "")}"),
            ("right-hand side", Rhs ?? "all ones"),
            .. Method is null or SolveSettings.Cg ? [] : new[] { ("method", Method) },
            ("preconditioner", PreconditionerText),
            ("outcome", $"{Outcome}"),
            ("steps", $"{Iterations:N0}"),
            ("relative residual", $"{RelativeResidual:0.##e+0;;0}"),
            .. ByColumn.Select((column, j) =>
                ($"column {j + 1}",
                    $"{column.Outcome}, {column.Iterations:N0} steps, residual {column.RelativeResidual:0.##e+0;;0}")),
            .. Details,
            ("seconds", $"{Read.TotalSeconds:F3} to read, {Setup.TotalSeconds:F3} to set up, {Solve.TotalSeconds:F3} to solve"),
            ("threads", $"{Threads}"),
            .. Enumerable.Range(0, X.Count == 0 ? 0 : X[0].Length / (IsComplex ? 2 : 1))
                .Select(i => (i == 0 ? "x" : "", string.Concat(X.Select(column => Entry(column, i))).TrimEnd())),
        ];
        var text = new StringBuilder();
        foreach (var (label, value) in lines)
            text.Append(label.PadRight(19)).AppendLine(value);

        return text.AppendLine().Append(Message).ToString();
    }

    private string ToJson()
    {
        var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteString("outcome", NameOf(Outcome));
            json.WriteBoolean("converged", Outcome == Outcome.Converged);
            json.WriteNumber("iterations", Iterations);
            WriteNumber(json, "relativeResidual", RelativeResidual);
            WriteNumber(json, "errorEstimate", ErrorEstimate);
            WriteNumber(json, "trustedDigits", double.IsNaN(ErrorEstimate) ? double.NaN : TrustedDigits);
            WriteNumber(json, "conditionEstimate", ConditionEstimate);
            json.WriteNumber("rows", Rows);
            json.WriteNumber("nonzeros", NonZeros);
            json.WriteString("preconditioner", Preconditioner);
            json.WriteNumber("threads", Threads);
            json.WriteNumber("readSeconds", Read.TotalSeconds);
            json.WriteNumber("setupSeconds", Setup.TotalSeconds);
            json.WriteNumber("solveSeconds", Solve.TotalSeconds);
            json.WriteString("message", Rhs is null ? $"{Message} The right-hand side is all ones." : Message);
            if (X is [var only])
                WriteColumn(json, "x", only);
            else if (X.Count > 0)
                WriteArray(json, "x", X, column => WriteColumn(json, null, column));
            if (ByColumn.Count > 0)
            {
                WriteArray(json, "columns", ByColumn, column =>
                {
                    json.WriteStartObject();
                    json.WriteString("outcome", NameOf(column.Outcome));
                    json.WriteNumber("iterations", column.Iterations);
                    WriteNumber(json, "relativeResidual", column.RelativeResidual);
                    json.WriteEndObject();
                });
            }

            if (Choices.Count > 0)
                WriteArray(json, "choices", Choices, json.WriteStringValue);

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
