namespace FunctionalCG.Cli.Tables;

/// <summary>
/// The rule for files that could be read in several ways. What the file shows is taken and <see cref="Note"/>d. What it leaves
/// open is settled by an option, or else is a <see cref="Doubt"/>: refused, with each reading and its option.
/// </summary>
internal sealed record Choices(Action<string> Show)
{
    private const int ListedReadings = 12;

    public DecimalMark? Mark { get; init; }

    public bool? Header { get; init; }

    public bool? Index { get; init; }

    public string[] Zeros { get; init; } = [];

    /// <summary>The sheets that the user named. Each workbook that needs one takes the next.</summary>
    public Queue<string> Sheets { get; init; } = [];

    /// <summary>A sentence for each choice made so far.</summary>
    public List<string> Made { get; } = [];

    public static InputException Doubt(string place, string question, params (string Options, string Meaning)[] readings) => new(
        $"{place}: {question} Say which:"
        + string.Concat(readings.Take(ListedReadings).Select(reading => $"\n  {reading.Options}   ({reading.Meaning})"))
        + (readings.Length > ListedReadings ? $"\n  and {readings.Length - ListedReadings} more" : ""));

    /// <summary>Reports a choice once, if it was made, and returns whether it was.</summary>
    public bool Note(string place, string choice, bool when = true)
    {
        if (when && !Made.Contains($"{place}: {choice}"))
        {
            Made.Add($"{place}: {choice}");
            Show(Made[^1]);
        }

        return when;
    }
}
