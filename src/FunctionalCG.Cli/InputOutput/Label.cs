using System.Text;
using System.Text.RegularExpressions;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>What the headings of rows and columns say, in the languages of the larger statistics offices.</summary>
internal static partial class Label
{
    private const RegexOptions Words = RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace;

    // This code page has no accented Latin letters, so it writes their plain ones. Normalize needs ICU, which fcg does without.
    private static readonly Encoding Unaccented = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;

    /// <summary>Whether a cell could head a sector: text, or a number that could be a code.</summary>
    public static bool IsLabel(Cell cell) => cell.IsText
        || (cell.Kind > CellKind.Dash && cell.Value(DecimalMark.Point) is 0 or >= 1 && cell.Text.Length <= 8);

    /// <summary>The label without case, accents, punctuation, leading zeros, or Eurostat's and the OECD's prefixes.</summary>
    public static string Key(Cell cell) => !IsLabel(cell) ? ""
        : string.Concat(CodePrefix().Replace(cell.Text, "").Where(char.IsLetterOrDigit).Select(Plain)).ToUpperInvariant();

    /// <summary>Whether two keys are the same, or one is the other cut short or with a code before it.</summary>
    public static bool Match(string x, string y)
    {
        var (shorter, longer) = x.Length <= y.Length ? (x, y) : (y, x);
        var isCutShort = longer.StartsWith(shorter, StringComparison.Ordinal)
            && !(shorter is [.., var last] && char.IsDigit(last) && char.IsDigit(longer.ElementAtOrDefault(shorter.Length)));
        return (isCutShort || longer.EndsWith(shorter, StringComparison.Ordinal))
            && (shorter == longer ? shorter != "" : shorter.Count(char.IsLetter) >= 3);
    }

    /// <summary>Whether two labels have the stem of a long word in common.</summary>
    public static bool Resemble(Cell a, Cell b) =>
        Stem().Matches(a.Text).Any(stem => b.Text.Contains(stem.Value, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether a label is a name, not a code.</summary>
    public static bool IsName(Cell cell) =>
        cell.IsText && cell.Text.Sum(c => !char.IsLetter(c) ? 0 : c > '\u2E80' ? 3 : 1) > (2 * cell.Text.Count(char.IsDigit)) + 2;

    public static bool IsTotal(Cell cell) => cell.IsText && Total().IsMatch(cell.Text);

    public static bool IsOutput(Cell cell) => cell.IsText && Output().IsMatch(cell.Text) && !IsInput(cell);

    /// <summary>Whether a label rules out an output, as "Taxes on production" does.</summary>
    public static bool IsInput(Cell cell) => cell.IsText && Input().IsMatch(cell.Text);

    public static bool IsSupply(Cell cell) => cell.IsText && Supply().IsMatch(cell.Text);

    /// <summary>Whether a label names a total, a final use or a primary input: what follows the sectors.</summary>
    public static bool IsBeyondSectors(Cell cell) =>
        IsTotal(cell) || IsOutput(cell) || (cell.IsText && FinalOrPrimary().IsMatch(cell.Text));

    private static char Plain(char letter) =>
        letter is >= '\u00C0' and <= '\u024F' && Unaccented.GetBytes([letter]) is [var plain] && char.IsAsciiLetter((char)plain)
            ? (char)plain : letter;

    [GeneratedRegex(@"\b\p{L}{7}")]
    private static partial Regex Stem();

    [GeneratedRegex("^((CPA|TTL|DOM)_D?|D(?=[0-9]{2})|X(?=[0-9]))?(0+(?=[0-9]))?")]
    private static partial Regex CodePrefix();

    [GeneratedRegex("""
        (?<!\p{L})( tota(l|le|les|ls|lt|al) | sum(me|ma)? | insgesamt | gesamt | zusammen | yhteensä | celkem | razem | ogółem
                  | összesen | итого | всего )(?!\p{L})
        | ^(gross[ _])?output(\P{L}|$) | 合計 | 合计 | 部門計 | ^_T$
        """, Words)]
    private static partial Regex Total();

    [GeneratedRegex("""
        ^P\.?1$ | output | produc(tion|ción|cion|ção|cao|tie) | produ(ção|zione|ktion|ksjon|kcja|kce) | tuotos | выпуск
        | 生産額 | 总产出 | 총산출
        """, Words)]
    private static partial Regex Output();

    [GeneratedRegex("interm[eé]di|tax|impuesto|imposto|impôt|subsid|import|multipl|value.added|compensation", Words)]
    private static partial Regex Input();

    [GeneratedRegex("supply|resources|ressources|oferta|aufkommen|risorse|aanbod", Words)]
    private static partial Regex Supply();

    [GeneratedRegex("""
        final | demand | household | consum(ption|o) | export | import | value.added | ^g?va$ | tax(es|\b) | wage
        | compensation | labou?r | surplus | primary | payments | intermedi
        """, Words)]
    private static partial Regex FinalOrPrimary();
}
