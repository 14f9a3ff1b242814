namespace FunctionalCG.Cli.Tables;

/// <summary>How large a table may be. Text is read as a stream, and a workbook is held in memory.</summary>
internal static class TableLimits
{
    public const long TextBytes = 4L << 30, TextCells = 1 << 27, TextRows = 1 << 24;
    public const long WorkbookBytes = 256 << 20, WorkbookCells = 1 << 24, LineBytes = 256 << 20;

    public static void CheckBytes(string path, long bytes, long limit, string subject = "it holds") =>
        Check(path, (bytes + (1 << 20) - 1) >> 20, limit >> 20, "MB", subject);

    public static void Check(string place, long count, long limit, string unit = "cells", string subject = "it spans")
    {
        if (count > limit)
            throw new InputException($"{place}: {subject} more than {limit:N0} {unit}, the limit for a table.");
    }
}

/// <summary>A table's text, checked against the limits as it passes. Between cells, a run of blanks becomes one space.</summary>
internal sealed class LimitedText(InputFile file, char separator) : ForwardStream
{
    private long bytes, separators, lineFeeds, returns, lineLength;
    private bool afterBlank;

    public override int Read(Span<byte> buffer)
    {
        for (int count; (count = file.Content.Read(buffer)) > 0;)
        {
            var text = buffer[..(separator == ' ' ? Squeeze(buffer[..count]) : count)];
            (lineFeeds, returns) = (lineFeeds + text.Count((byte)'\n'), returns + text.Count((byte)'\r'));
            var (rows, lastBreak) = (Math.Max(lineFeeds, returns), text.LastIndexOfAny("\r\n"u8));
            lineLength = (lastBreak < 0 ? lineLength : 0) + text.Length - lastBreak;
            TableLimits.Check(file.Path, rows + (separators += text.Count((byte)separator)), TableLimits.TextCells);
            TableLimits.Check(file.Path, rows, TableLimits.TextRows, "rows");
            TableLimits.CheckBytes(file.Path, bytes += count, TableLimits.TextBytes);
            TableLimits.CheckBytes(file.Path, lineLength, TableLimits.LineBytes, "a line holds");
            if (!text.IsEmpty)
                return text.Length;
        }

        return 0;
    }

    private int Squeeze(Span<byte> text)
    {
        var kept = 0;
        foreach (var character in text)
        {
            var isBlank = character is (byte)' ' or (byte)'\t';
            if (!isBlank || !afterBlank)
                text[kept++] = isBlank ? (byte)' ' : character;
            afterBlank = isBlank;
        }

        return kept;
    }
}
