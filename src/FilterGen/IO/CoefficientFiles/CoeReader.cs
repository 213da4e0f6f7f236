using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Reads the taps of a Xilinx .coe file.</summary>
internal static partial class CoeReader
{
    private const int MaxFractionBits = 1000;

    public static CoefficientFile Read(Origin whole, List<SourceText> lines)
    {
        var statements = new CoeStatements(lines);
        List<SourceText> words = Words(statements);
        if (words.Count == 0)
        {
            throw (statements.OriginOf(CoeKeyword.Data) ?? whole).Error(
                "the file holds no coefficients. List them as in \"coefdata = 1, 2, 1;\"."
            );
        }

        int radix = Setting(statements, CoeKeyword.Radix, "radix", value => value is 2 or 10 or 16, "2, 10 or 16")
            ?? AssumeDecimal(statements, words);
        int? width = Setting(
            statements,
            CoeKeyword.Width,
            "Coefficient_Width",
            value => value is >= 1 and <= CoeCodes.MaxBits,
            Invariant($"1 to {CoeCodes.MaxBits}")
        );
        int? fractionBits = Setting(
            statements,
            CoeKeyword.FractionBits,
            "Fraction_Bits",
            value => value is >= -MaxFractionBits and <= MaxFractionBits,
            Invariant($"a whole number from {-MaxFractionBits} to {MaxFractionBits}")
        );
        RefuseValuesInComment(statements.AfterData, radix);
        if (radix == 10 && words.Exists(word => word.Text.AsSpan().ContainsAny(".eE")))
        {
            ImmutableArray<double> taps = [.. words.Select(word => CoefficientNumber.Parse(word))];
            if (statements.OriginOf(CoeKeyword.FractionBits) is { } unused)
            {
                statements.Warn(
                    unused,
                    "Fraction_Bits is not applied, since the values are not whole numbers. Remove the line."
                );
            }

            return new TapFile(words[0].Origin, statements.Warnings, taps);
        }

        (ImmutableArray<long> codes, width) = CoeCodes.Decode(words, radix, width, statements.Warn);
        return new CodeFile(words[0].Origin, statements.Warnings, codes, width, fractionBits);
    }

    private static List<SourceText> Words(CoeStatements statements)
    {
        List<SourceText> tokens =
        [
            .. statements
                .Pieces(CoeKeyword.Data)
                .SelectMany(piece => Token().Matches(piece.Text).Select(match => piece.With(match.Value))),
        ];
        bool usesCommas = tokens.Exists(IsComma);
        for (int i = 0; i < tokens.Count; i++)
        {
            bool followsValue = i > 0 && !IsComma(tokens[i - 1]);
            if (IsComma(tokens[i]) && !followsValue)
            {
                throw tokens[i].Origin.Error("a comma has no value before it. Add the value, or remove the comma.");
            }

            if (!IsComma(tokens[i]) && followsValue && usesCommas)
            {
                string next =
                    tokens[i].Origin == tokens[i - 1].Origin
                        ? tokens[i].Quoted
                        : Invariant($"{tokens[i].Quoted} on line {tokens[i].Origin.Line}");
                statements.Warn(
                    tokens[i - 1].Origin,
                    $"a comma is missing between {tokens[i - 1].Quoted} and {next}. "
                        + "Both were read, but other tools may lose one, so add the comma."
                );
            }
        }

        return tokens.FindAll(token => !IsComma(token));
    }

    private static bool IsComma(SourceText token) => token.Text == ",";

    private static int? Setting(
        CoeStatements statements,
        CoeKeyword keyword,
        string name,
        Func<int, bool> isAllowed,
        string allowed
    )
    {
        if (statements.OriginOf(keyword) is not { } origin)
        {
            return null;
        }

        string text = string.Join(' ', statements.Pieces(keyword).Select(piece => piece.Text.Trim()));
        return int.TryParse(text, CultureInfo.InvariantCulture, out int value) && isAllowed(value)
            ? value
            : throw origin.Error($"{name} is {UserText.Quote(text)}. Use {allowed}, followed by \";\".");
    }

    private static int AssumeDecimal(CoeStatements statements, List<SourceText> words)
    {
        const string Remedy = "Start the file with \"radix = 16;\", or 10 or 2.";
        if (
            words.Find(word => word.Text.All(char.IsAsciiHexDigit) && word.Text.Any(char.IsAsciiLetter)) is
            { } hexadecimal
        )
        {
            throw hexadecimal.Origin.Error(
                $"{hexadecimal.Quoted} looks hexadecimal, but the file gives no radix. {Remedy}"
            );
        }

        CoefficientNumber.RefuseBitPatterns(words, int.MaxValue, Remedy);
        statements.Warn(words[0].Origin, $"the file gives no radix, so the values were read as decimal. {Remedy}");
        return 10;
    }

    private static void RefuseValuesInComment(SourceText? comment, int radix)
    {
        if (
            comment?.Text.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [var first, ..] words
            && IsValue(first)
            && (
                words.All(IsValue)
                || (comment.Text.Split(',', 2) is [var beforeComma, _] && IsValue(beforeComma.Trim()))
            )
        )
        {
            throw comment.Origin.Error(
                $"values from {UserText.Quote(first)} on follow a \";\", which makes them a comment. "
                    + "Separate values with commas, and keep \";\" for the end."
            );
        }

        bool IsValue(string word) =>
            CoefficientNumber.IsNumber(word) || (radix == 16 && word.All(char.IsAsciiHexDigit));
    }

    [GeneratedRegex(@",|[^\s,]+")]
    private static partial Regex Token();
}
