using System.Globalization;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Cli.Tables;

internal enum CellKind : byte
{
    Blank,
    Text,

    /// <summary>A formula with no saved value: it takes a number's place, and cannot be read.</summary>
    Uncalculated,
    Dash,
    Number,

    /// <summary>Numbers under one decimal mark only: 0.5 and 1,234.5; 0,5 and 1.234.567.</summary>
    PointNumber,
    CommaNumber,

    /// <summary>1.234 and 1,234. The cell holds the lesser value; under the other mark it is a thousand times that.</summary>
    AmbiguousPoint,
    AmbiguousComma,
}

/// <summary>One cell of a sheet. The default is a blank. A number need not keep its spelling.</summary>
internal readonly record struct Cell(CellKind Kind, double Number = 0, string? Spelling = null)
{
    public bool IsBlank => Kind == CellKind.Blank;

    public bool IsText => Kind == CellKind.Text;

    public bool IsNumeric => Kind > CellKind.Text;

    public bool IsAmbiguous => Kind >= CellKind.AmbiguousPoint;

    /// <summary>The decimal mark under which the cell is <see cref="Number"/>, if that matters.</summary>
    public DecimalMark? Mark => Kind < CellKind.PointNumber ? null : (DecimalMark)((Kind - CellKind.PointNumber) % 2);

    public string Text => Spelling ?? (Kind < CellKind.Number ? (IsBlank ? "" : "-")
        : Number.ToString(IsAmbiguous ? "F3" : null, CultureInfo.InvariantCulture));

    /// <summary>The text in quotes, on one line and short enough for a message.</summary>
    public string Quoted => Quote(Text);

    public static Cell OfText(string text) => new(CellKind.Text, 0, text);

    public static Cell Parse(string written)
    {
        var text = written.Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F', '\u001A', '\0');

        // '12 and ="12" are how spreadsheets are told to keep a number as typed.
        var numeral = text switch { ['\'', .. var rest] => rest, ['=', '"', .. var inner, '"'] => inner, _ => text };
        return (Numeral.Parse(numeral, DecimalMark.Point), Numeral.Parse(numeral, DecimalMark.Comma)) switch
        {
            ({ } point, { } comma) when point == comma => new(CellKind.Number, point, text),
            ({ } point, not null) when numeral.Contains('.') => new(CellKind.AmbiguousPoint, point, text),
            (not null, { } comma) => new(CellKind.AmbiguousComma, comma, text),
            ({ } point, null) => new(CellKind.PointNumber, point, text),
            (null, { } comma) => new(CellKind.CommaNumber, comma, text),
            _ => text == "" ? default : new(Numeral.IsDash(text) ? CellKind.Dash : CellKind.Text, 0, text),
        };
    }

    /// <summary>What <see cref="Parse"/> gives, without a string, for the plain numbers that fill large tables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParsePlain(ReadOnlySpan<byte> text, Span<byte> scratch, out Cell cell)
    {
        cell = new(text switch { [] => CellKind.Blank, [(byte)'-'] => CellKind.Dash, _ => CellKind.Number });
        if (text is [] or [(byte)'-' or (byte)'0'] || text.Length > scratch.Length)
            return text.Length <= 1;

        var first = text[0] is (byte)'-' or (byte)'+' ? 1 : 0;
        var at = first;
        while (at < text.Length && char.IsAsciiDigit((char)text[at]))
            at++;
        var (point, comma) = (text[at..] is [(byte)'.', ..], text[at..] is [(byte)',', >= (byte)'0' and <= (byte)'9', ..]);
        if (comma && text.TryCopyTo(scratch))
            scratch[at] = (byte)'.';
        if (DecimalParser.Parse(comma ? scratch[..text.Length] : text, out var value) < text.Length || !double.IsFinite(value))
            return false;

        var ambiguous = text.Length - at == 4 && at - first is >= 1 and <= 3 && text[first] != '0'
            && char.IsAsciiDigit((char)text[^2]) && char.IsAsciiDigit((char)text[^3]);
        var kind = (ambiguous ? CellKind.AmbiguousPoint : CellKind.PointNumber) + (comma ? (byte)1 : (byte)0);
        cell = new(point || comma ? kind : CellKind.Number, value);
        return true;
    }

    public static string Quote(string text) => $"\"{OneLine(text.Length > 60 ? text[..59] + "…" : text)}\"";

    /// <summary>The text with each run of spaces, line breaks and control characters made one space.</summary>
    public static string OneLine(string text) => string.Join(' ', string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c))
        .Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The number, with the mark settling an ambiguous one. Zero for a blank, a dash or text.</summary>
    public double Value(DecimalMark mark) => IsAmbiguous && mark != Mark ? Math.Round(1000 * Number, 2) : Number;
}
