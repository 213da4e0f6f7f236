using System.Text.RegularExpressions;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Recognises the names in the header of a table of coefficients.</summary>
internal static partial class ColumnNames
{
    /// <summary>Puts a name in lower case and drops its spaces and punctuation, so that "B(0)" becomes "b0".</summary>
    public static string Normalise(string name) => Decoration().Replace(name, "").ToLowerInvariant();

    /// <summary>Whether the text names a column of taps, as "h[n]" does.</summary>
    public static bool IsTaps(string text) => TapsName().IsMatch(Normalise(text));

    /// <summary>Whether a normalised name is that of one coefficient, such as "b0" or "h12".</summary>
    public static bool IsCoefficient(string name) => CoefficientName().IsMatch(name);

    /// <summary>Whether a normalised name is that of a column of row numbers. An empty name is.</summary>
    public static bool IsIndex(string name) => IndexName().IsMatch(name);

    /// <summary>Whether a normalised name is that of a coefficient, an index or a part of a filter.</summary>
    public static bool IsKnown(string name) =>
        IsCoefficient(name) || IsIndex(name) || BlockLabel.KindOf(name) != BlockKind.Unlabelled;

    [GeneratedRegex(@"^(b|hn?|taps?|num|numerator|values?|[ck]oef[a-z]{0,10})$")]
    private static partial Regex TapsName();

    [GeneratedRegex(@"^[abh][0-9]{1,5}$")]
    private static partial Regex CoefficientName();

    [GeneratedRegex(
        @"^(|#|[ikn]|idx|index|no|nr|number|row|tap|tapno|tapnumber|tapindex|sample|section|stage|biquad|unnamed0)$"
    )]
    private static partial Regex IndexName();

    [GeneratedRegex(@"[\s_()\[\]:.']")]
    private static partial Regex Decoration();
}
