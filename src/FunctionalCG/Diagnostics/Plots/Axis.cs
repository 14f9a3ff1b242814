namespace FunctionalCG;

/// <summary>
/// A range of numbers with a name and round ticks. On a logarithmic axis, Start and End are the exponents of ten.
/// </summary>
internal sealed record Axis(string Name, double Start, double End, bool IsLog = false, bool IsWhole = false)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    /// <summary>An axis without ticks.</summary>
    public static Axis None { get; } = new("", 0, 1);

    /// <summary>Whether a logarithmic axis has a further decade at its start, which stands for zero.</summary>
    public bool StartsAtZero { get; init; }

    /// <summary>The whole decades around some positive numbers.</summary>
    public static Axis Decades(string name, double least, double most)
    {
        double start = Math.Floor(Math.Log10(least));
        return new(name, start, Math.Max(start + 1, Math.Ceiling(Math.Log10(most))), IsLog: true, IsWhole: true);
    }

    /// <summary>A little more than the range of some numbers, and never so narrow that its ticks would look alike.</summary>
    public static Axis Around(string name, double least, double most)
    {
        double middle = least / 2 + most / 2, half = Math.Max(0.56 * most - 0.56 * least, 1e-6 * Math.Abs(middle));
        if (half < 1e-300) half = 1;
        return new(name, middle - half, middle + half);
    }

    /// <summary>How far along the axis a number lies, from 0 to 1.</summary>
    public double Share(double value) => ((IsLog ? Math.Log10(value) : value) - Start) / (End - Start);

    /// <summary>Multiples of 1, 2 or 5 times a power of ten: <paramref name="most"/> intervals or fewer.</summary>
    public IEnumerable<(double Share, string Label)> Ticks(int most)
    {
        double least = Math.Max(Math.Abs(End - Start) / Math.Max(most, 1), IsWhole ? 1 : 0);
        if (Name.Length == 0 || !double.IsFinite(least)) yield break;
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = power * ((least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 });
        if (StartsAtZero) yield return (0, "0");
        double lowest = Math.Min(Start, End) + (StartsAtZero ? step / 2 : 0);
        for (double k = Math.Ceiling(lowest / step); k * step <= Math.Max(Start, End); k++)
            yield return ((k * step - Start) / (End - Start), Label(k * step + 0.0));
    }

    private string Label(double tick) => (IsLog, IsWhole) switch
    {
        (true, _) => tick == 0 ? "1"
            : "10" + string.Concat(Invariant($"{tick}").Select(c => c == '-' ? '⁻' : Superscripts[c - '0'])),
        (_, true) => Invariant($"{tick:N0}"),
        _ => Invariant($"{tick:G8}").Replace('-', '−'),
    };
}
