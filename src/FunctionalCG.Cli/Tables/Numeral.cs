using System.Globalization;
using System.Text.RegularExpressions;

namespace FunctionalCG.Cli.Tables;

/// <summary>The character before a number's fraction. The other of the two may group its thousands.</summary>
internal enum DecimalMark : byte { Point, Comma }

/// <summary>Numbers as people and spreadsheets write them: 1,234.5, 1 234,5, 1'234, (12), −3, 15%, £40, 2.5D-01.</summary>
internal static partial class Numeral
{
    private const string Dash = @"[-\u2010-\u2015\u2212\uFF0D]", Pad = @"[\p{Zs}$£€¥₹]*";

    public static bool IsDash(string text) => Dashes().IsMatch(text);

    /// <summary>The finite value of the text under one convention, or null if it is no number under that convention.</summary>
    public static double? Parse(string text, DecimalMark mark)
    {
        // The grammar has a decimal point, so under the other convention the two marks trade places.
        var (swapped, isPoint) = (text.Replace('.', '\0').Replace(',', '.').Replace('\0', ','), mark == DecimalMark.Point);
        if (text.Length > 256 || Grammar().Match(isPoint ? text : swapped) is not { Success: true, Groups: var parts }
            || (!isPoint && (parts["fraction"].Value == "." || parts["indian"].Success)))
            return null;

        // One call to the runtime's parser, so that every spelling of a number rounds to the same bits.
        var exponent = int.Parse(parts["power"].Success ? parts["power"].Value : "0", CultureInfo.InvariantCulture);
        var digits = string.Concat(parts["whole"].Value.Where(char.IsAsciiDigit)) + parts["fraction"].Value;
        var value = double.Parse($"{digits}e{exponent - (2 * parts["percent"].Length)}", CultureInfo.InvariantCulture);
        return !double.IsFinite(value) ? null : parts["minus"].Success ? -value : value;
    }

    [GeneratedRegex($"^{Pad}{Dash}{{1,3}}{Pad}$")]
    private static partial Regex Dashes();

    [GeneratedRegex($$"""
        ^{{Pad}} (?<sign> (?<minus>(?<open>\()) | (?<minus>{{Dash}}) | \+ )? {{Pad}} (?=\.?[0-9])
        ( (?<whole>[0-9]*) (?<fraction>\.[0-9]*)? ([eEdD](?<power>[-+]?[0-9]{1,9}))?
        | (?<whole> [1-9][0-9]{0,2} (?<group>[,'\u2019\p{Zs}]) [0-9]{3} (\k<group>[0-9]{3})*
                  | (?<indian>[1-9][0-9]? (,[0-9]{2})+ ,[0-9]{3}) ) (?<fraction>\.[0-9]*)? )
        {{Pad}} (?<percent>%)? (?(open)\)|(?(sign)|((?<!\p{Zs})(?<minus>-))?)) {{Pad}}$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Grammar();
}
