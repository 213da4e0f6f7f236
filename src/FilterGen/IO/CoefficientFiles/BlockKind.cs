using System.Text.RegularExpressions;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>The part of a filter that a block of numbers holds.</summary>
internal enum BlockKind
{
    Unlabelled,
    Numerator,
    Denominator,
    Sections,
    Scales,
}

/// <summary>Recognises the labels that tools and people put on blocks of coefficients.</summary>
internal static partial class BlockLabel
{
    /// <summary>The part that a label such as "SOS Matrix" or "b" names.</summary>
    public static BlockKind KindOf(string label) =>
        Spacing().Replace(label, "").ToLowerInvariant() switch
        {
            "b" or "num" or "numerator" or "h" or "taps" => BlockKind.Numerator,
            "a" or "den" or "denominator" => BlockKind.Denominator,
            "sos" or "sosmatrix" => BlockKind.Sections,
            "g" or "k" or "gain" or "gains" or "scale" or "scales" or "scalevalue" or "scalevalues" => BlockKind.Scales,
            _ => BlockKind.Unlabelled,
        };

    [GeneratedRegex(@"[\s_]")]
    private static partial Regex Spacing();
}
