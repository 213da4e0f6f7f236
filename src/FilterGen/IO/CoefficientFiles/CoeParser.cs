using System.Text.RegularExpressions;
using FilterGen.Diagnostics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>
/// Splits a Xilinx .coe file into statements. A semicolon both ends a statement and starts a comment.
/// </summary>
internal sealed partial class CoeParser
{
    private readonly Dictionary<CoeKeyword, CoeStatement> _statements = [];
    private readonly CoeWarnings _warnings;

    // The statement that has begun and has not yet ended.
    private CoeStatement? _open;
    private SourceText? _commentAfterData;

    private CoeParser(CoeWarnings warnings) => _warnings = warnings;

    public static CoeDocument Parse(List<SourceText> lines, CoeWarnings warnings)
    {
        var parser = new CoeParser(warnings);
        foreach (SourceText line in lines)
        {
            parser.ReadLine(line);
        }

        return parser.Finish();
    }

    /// <summary>Whether the text sets the radix, the width or the values.</summary>
    public static bool StartsWithXilinxKeyword(SourceText text) =>
        KeywordOf(text) is CoeKeyword.Radix or CoeKeyword.Width or CoeKeyword.Data;

    private static CoeKeyword? KeywordOf(SourceText text) =>
        Assignment().Match(text.Text).Groups["keyword"].Value.ToLowerInvariant() switch
        {
            "" => null,
            "radix" or "coefficient_radix" or "memory_initialization_radix" => CoeKeyword.Radix,
            "coefficient_width" => CoeKeyword.Width,
            "fraction_bits" => CoeKeyword.FractionBits,
            "coefdata" or "memory_initialization_vector" or "memdata" => CoeKeyword.Data,
            _ => CoeKeyword.Other,
        };

    [GeneratedRegex(@"^(?>\s*)(?<keyword>(?>[A-Za-z]\w*))(?>\s*)=")]
    private static partial Regex Assignment();

    private void ReadLine(SourceText line)
    {
        string[] parts = line.Text.Split(';');
        bool isCommentLine = string.IsNullOrWhiteSpace(parts[0]);
        for (int i = 0; i < parts.Length; i++)
        {
            SourceText part = line.With(parts[i]);

            // Fraction_Bits counts even in a comment, and needs no semicolon to end it.
            bool isFractionBits = KeywordOf(part) == CoeKeyword.FractionBits;

            // A keyword after a statement on the same line is surely meant, although Xilinx takes it for a comment.
            bool isRead = i == 0 || isFractionBits || (!isCommentLine && StartsWithXilinxKeyword(part));
            if (!isRead)
            {
                return;
            }

            ReadPart(part);

            bool endsInSemicolon = i + 1 < parts.Length;
            bool endsStatement = endsInSemicolon && _open is { Pieces.Count: > 0 };
            if (endsStatement && _open?.Keyword == CoeKeyword.Data)
            {
                _commentAfterData = line.With(string.Join(',', parts[(i + 1)..]));
            }

            if (endsStatement || isFractionBits)
            {
                _open = null;
            }
        }
    }

    /// <summary>Reads text with no semicolon in it, which begins a statement or continues the open one.</summary>
    private void ReadPart(SourceText part)
    {
        if (KeywordOf(part) is not { } keyword)
        {
            AppendValue(part);
            return;
        }

        string[] sides = part.Text.Split('=', 2, StringSplitOptions.TrimEntries);
        BeginStatement(keyword, spelling: sides[0], part.Origin);
        AppendValue(part.With(sides[1]));
    }

    private void BeginStatement(CoeKeyword keyword, string spelling, Origin origin)
    {
        _open = new CoeStatement(keyword, origin, []);
        if (keyword == CoeKeyword.Other)
        {
            _warnings.Add(
                origin,
                $"the keyword {UserText.Quote(spelling)} is not used. Check its spelling, or remove the line."
            );
            return;
        }

        if (_statements.TryGetValue(keyword, out CoeStatement? earlier))
        {
            throw origin.Error(
                Invariant($"{UserText.Quote(spelling)} repeats what line {earlier.Origin.Line} gives. ")
                    + "Keep one of them."
            );
        }

        _statements.Add(keyword, _open);
    }

    private void AppendValue(SourceText value)
    {
        if (string.IsNullOrWhiteSpace(value.Text))
        {
            return;
        }

        if (_open is null)
        {
            throw StrayTextError(value);
        }

        _open.Pieces.Add(value);
    }

    private InvalidInputException StrayTextError(SourceText text)
    {
        if (_commentAfterData is { } end)
        {
            return text.Origin.Error(
                Invariant($"{text.Quoted} follows the \";\" on line {end.Origin.Line}, which ends the values. ")
                    + "Separate values with commas, and keep \";\" for the end."
            );
        }

        return text.Origin.Error(
            $"{text.Quoted} is not a statement. Write \"radix = 10;\" and \"coefdata = 1, 2, 1;\", "
                + "and start comments with \";\"."
        );
    }

    private CoeDocument Finish()
    {
        if (_open is { Keyword: CoeKeyword.Data, Pieces: [.., var last] })
        {
            _warnings.Add(last.Origin, "the values do not end with \";\". Check that the file is whole, and add one.");
        }

        return new CoeDocument(
            _statements.GetValueOrDefault(CoeKeyword.Radix),
            _statements.GetValueOrDefault(CoeKeyword.Width),
            _statements.GetValueOrDefault(CoeKeyword.FractionBits),
            _statements.GetValueOrDefault(CoeKeyword.Data),
            _commentAfterData
        );
    }
}
