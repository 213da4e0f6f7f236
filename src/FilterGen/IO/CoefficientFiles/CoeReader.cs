using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Reads the taps of a Xilinx .coe file.</summary>
internal static partial class CoeReader
{
    private const int MaxFractionBits = 1000;

    public static CoefficientFile Read(Origin wholeFile, List<SourceText> lines)
    {
        var warnings = new CoeWarnings();
        CoeDocument document = CoeParser.Parse(lines, warnings);
        List<SourceText> words = SplitValues(document.Data?.Pieces ?? [], warnings);
        if (words.Count == 0)
        {
            Origin origin = document.Data?.Origin ?? wholeFile;
            throw origin.Error("the file holds no coefficients. List them as in \"coefdata = 1, 2, 1;\".");
        }

        int radix = ReadRadix(document) ?? AssumeDecimal(words, warnings);
        int? statedWidth = ReadWidth(document);
        int? fractionBits = ReadFractionBits(document);
        RefuseValuesInComment(document.CommentAfterData, radix);

        bool hasRealValues = radix == 10 && words.Exists(word => word.Text.AsSpan().ContainsAny(".eE"));
        if (hasRealValues)
        {
            return ReadRealTaps(document, words, warnings);
        }

        (ImmutableArray<long> codes, int? width) = CoeCodes.Decode(words, radix, statedWidth, warnings);
        return new CodeFile(words[0].Origin, warnings.Abridge(), codes, width, fractionBits);
    }

    private static TapFile ReadRealTaps(CoeDocument document, List<SourceText> words, CoeWarnings warnings)
    {
        ImmutableArray<double> taps = [.. words.Select(word => CoefficientNumber.Parse(word))];
        if (document.FractionBits is { } unused)
        {
            warnings.Add(
                unused.Origin,
                "Fraction_Bits is not applied, since the values are not whole numbers. Remove the line."
            );
        }

        return new TapFile(words[0].Origin, warnings.Abridge(), taps);
    }

    /// <summary>Values are separated by commas, or throughout the file by white space alone.</summary>
    private static List<SourceText> SplitValues(List<SourceText> pieces, CoeWarnings warnings)
    {
        List<SourceText> tokens = [.. pieces.SelectMany(Tokenise)];
        bool usesCommas = tokens.Exists(IsComma);
        for (int i = 0; i < tokens.Count; i++)
        {
            SourceText token = tokens[i];
            bool followsValue = i > 0 && !IsComma(tokens[i - 1]);
            if (IsComma(token) && !followsValue)
            {
                throw token.Origin.Error("a comma has no value before it. Add the value, or remove the comma.");
            }

            if (!IsComma(token) && followsValue && usesCommas)
            {
                WarnOfMissingComma(tokens[i - 1], token, warnings);
            }
        }

        return tokens.FindAll(token => !IsComma(token));
    }

    private static IEnumerable<SourceText> Tokenise(SourceText piece) =>
        CommaOrValue().Matches(piece.Text).Select(match => piece.With(match.Value));

    private static bool IsComma(SourceText token) => token.Text == ",";

    private static void WarnOfMissingComma(SourceText before, SourceText after, CoeWarnings warnings)
    {
        string otherLine = after.Origin == before.Origin ? "" : Invariant($" on line {after.Origin.Line}");
        warnings.Add(
            before.Origin,
            $"a comma is missing between {before.Quoted} and {after.Quoted}{otherLine}. "
                + "Both were read, but other tools may lose one, so add the comma."
        );
    }

    private static int? ReadRadix(CoeDocument document) =>
        ReadSetting(document.Radix, "radix", value => value is 2 or 10 or 16, "2, 10 or 16");

    private static int? ReadWidth(CoeDocument document) =>
        ReadSetting(
            document.Width,
            "Coefficient_Width",
            value => value is >= 1 and <= CoeCodes.MaxBits,
            Invariant($"1 to {CoeCodes.MaxBits}")
        );

    private static int? ReadFractionBits(CoeDocument document) =>
        ReadSetting(
            document.FractionBits,
            "Fraction_Bits",
            value => value is >= -MaxFractionBits and <= MaxFractionBits,
            Invariant($"a whole number from {-MaxFractionBits} to {MaxFractionBits}")
        );

    private static int? ReadSetting(CoeStatement? statement, string name, Func<int, bool> isAllowed, string allowed)
    {
        if (statement is null)
        {
            return null;
        }

        string text = string.Join(' ', statement.Pieces.Select(piece => piece.Text.Trim()));
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out int value) || !isAllowed(value))
        {
            throw statement.Origin.Error($"{name} is {UserText.Quote(text)}. Use {allowed}, followed by \";\".");
        }

        return value;
    }

    /// <summary>Returns 10 for a file that gives no radix, unless its values look like those of another.</summary>
    private static int AssumeDecimal(List<SourceText> words, CoeWarnings warnings)
    {
        const string Remedy = "Start the file with \"radix = 16;\", or 10 or 2.";
        if (words.Find(LooksHexadecimal) is { } word)
        {
            throw word.Origin.Error($"{word.Quoted} looks hexadecimal, but the file gives no radix. {Remedy}");
        }

        CoefficientNumber.RefuseBitPatterns(words, int.MaxValue, Remedy);
        warnings.Add(words[0].Origin, $"the file gives no radix, so the values were read as decimal. {Remedy}");
        return 10;
    }

    private static bool LooksHexadecimal(SourceText word) =>
        word.Text.All(char.IsAsciiHexDigit) && word.Text.Any(char.IsAsciiLetter);

    /// <summary>A semicolon typed for a comma would otherwise lose the values after it.</summary>
    private static void RefuseValuesInComment(SourceText? comment, int radix)
    {
        if (comment is null)
        {
            return;
        }

        string[] words = comment.Text.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 0 || !IsValue(words[0]))
        {
            return;
        }

        bool startsAsList = comment.Text.Split(',', 2) is [var beforeComma, _] && IsValue(beforeComma.Trim());
        if (startsAsList || words.All(IsValue))
        {
            throw comment.Origin.Error(
                $"values from {UserText.Quote(words[0])} on follow a \";\", which makes them a comment. "
                    + "Separate values with commas, and keep \";\" for the end."
            );
        }

        bool IsValue(string word) =>
            CoefficientNumber.IsNumber(word) || (radix == 16 && word.All(char.IsAsciiHexDigit));
    }

    [GeneratedRegex(@",|[^\s,]+")]
    private static partial Regex CommaOrValue();
}
