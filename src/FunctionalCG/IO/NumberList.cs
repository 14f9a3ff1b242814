using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>A text with one plain number on each line, and nothing else.</summary>
internal static class NumberList
{
    /// <summary>The numbers, or null if the text is anything but so many of them.</summary>
    public static double[]? TryRead(Stream text, int length)
    {
        using var lines = new LineReader(text, null);
        var (values, count) = (Buffers.Uninitialized<double>(length), 0);
        try
        {
            for (; count < length && lines.TryRead(out var line); count++)
            {
                line = line.Trim(" \t"u8);
                if (line.IsEmpty || DecimalParser.Parse(line, out values[count]) < line.Length || !double.IsFinite(values[count]))
                    return null;
            }

            while (lines.TryRead(out var line))
                count += line.IsEmpty ? 0 : 1;

            return count == length ? values : null;
        }
        catch (MatrixMarketException)
        {
            return null; // A line is too long to be a number.
        }
    }
}
