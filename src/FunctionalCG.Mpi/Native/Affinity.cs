using System.Globalization;
using System.Numerics;

namespace FunctionalCG.Mpi;

/// <summary>
/// The cores on which a process may run, as Linux's mask of hexadecimal digits. It is empty if it is not known.
/// </summary>
internal readonly record struct Affinity(string Mask)
{
    private const string Label = "Cpus_allowed:";

    public static Affinity OfThisProcess => Of("self");

    /// <summary>That of the first process, since a container has fewer cores than the machine lists.</summary>
    public static Affinity OfMachine => Of("1");

    public int Cores => Mask.Split(',', StringSplitOptions.RemoveEmptyEntries)
        .Sum(word => BitOperations.PopCount(uint.Parse(word, NumberStyles.HexNumber, CultureInfo.InvariantCulture)));

    private static Affinity Of(string process)
    {
        try
        {
            var lines = File.ReadLines($"/proc/{process}/status");
            return new(
                lines.FirstOrDefault(line => line.StartsWith(Label, StringComparison.Ordinal))?[Label.Length..].Trim() ?? "");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return new("");
        }
    }
}
