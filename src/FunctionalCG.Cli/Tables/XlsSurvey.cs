using System.Buffers.Binary;
using OpenMcdf;

namespace FunctionalCG.Cli.Tables;

/// <summary>Finds the error cells and the uncalculated formulas of an xls workbook by walking its records.</summary>
internal static class XlsSurvey
{
    private const int Formula = 0x06, EndOfFile = 0x0A, Encrypted = 0x2F;
    private const int SheetEntry = 0x85, CalculatedBy = 0x1C1, BoolOrError = 0x205, BeginOfFile = 0x809;

    /// <summary>Returns the survey of a sheet by its index.</summary>
    public static Func<int, SheetSurvey> Of(byte[] bytes)
    {
        using var storage = RootStorage.Open(new MemoryStream(bytes));
        using var content = new MemoryStream();
        if (storage.TryOpenStream("Workbook", out var stream) || storage.TryOpenStream("Book", out stream))
            stream.CopyTo(content);

        var records = content.ToArray();
        var starts = Records(records, 0).TakeWhile(record => record.Id != Encrypted)
            .Where(record => record.Id == SheetEntry && record.Body[5] == 0) // 0: a worksheet, not a chart or a macro
            .Select(record => BinaryPrimitives.ReadInt32LittleEndian(record.Body)).ToList();
        var wasCalculated = Records(records, 0).Any(record => record.Id == CalculatedBy);
        return index => new(index < starts.Count ? Faults(records, starts[index], wasCalculated) : []);
    }

    private static Dictionary<(int, int), Cell> Faults(byte[] records, int start, bool wasCalculated)
    {
        var faults = new Dictionary<(int, int), Cell>();
        foreach (var (id, body) in Records(records, start))
        {
            Cell? fault = (id, body) switch
            {
                (BoolOrError, [_, _, _, _, _, _, var code, 1, ..]) => Error(code),
                (Formula, [_, _, _, _, _, _, 2, _, var code, _, _, _, 0xFF, 0xFF, ..]) => Error(code),

                // An empty string, which is what xlwt saves for every formula.
                (Formula, [_, _, _, _, _, _, 3, _, _, _, _, _, 0xFF, 0xFF, ..]) => SheetSurvey.Uncalculated,
                _ => null,
            };
            wasCalculated |= id == Formula && fault is not { Kind: CellKind.Uncalculated };
            if (fault is not null)
                faults[(UInt16(body), UInt16(body[2..]))] = fault.Value;
        }

        return faults.Where(fault => fault.Value.IsText || !wasCalculated).ToDictionary();
    }

    private static Cell Error(byte code) => Cell.OfText(code switch
    { 0 => "#NULL!", 7 => "#DIV/0!", 15 => "#VALUE!", 23 => "#REF!", 29 => "#NAME?", 36 => "#NUM!", _ => "#N/A" });

    /// <summary>The records of the part that begins at an offset, with those of any chart nested in it.</summary>
    private static IEnumerable<(int Id, ArraySegment<byte> Body)> Records(ArraySegment<byte> records, int at)
    {
        for (var depth = 0; at + 4 <= records.Count;)
        {
            var (id, length) = (UInt16(records[at..]), UInt16(records[(at + 2)..]));
            depth += id switch { BeginOfFile => 1, EndOfFile => -1, _ => 0 };
            if (depth <= 0)
                yield break;
            yield return (id, records.Slice(at + 4, length));
            at += 4 + length;
        }
    }

    private static int UInt16(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt16LittleEndian(bytes);
}
