using System.Text.RegularExpressions;
using FilterGen.Diagnostics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>
/// The statements of a Xilinx .coe file, in which a semicolon both ends a statement and starts a comment.
/// </summary>
internal sealed partial class CoeStatements
{
    private const int MaxWarnings = 10;

    private readonly Dictionary<CoeKeyword, (Origin Origin, List<SourceText> Pieces)> _statements = [];
    private readonly List<string> _warnings = [];
    private List<SourceText>? _open;

    public CoeStatements(List<SourceText> lines)
    {
        foreach (SourceText line in lines)
        {
            Add(line);
        }

        if (_open is [.., var last] && _open == Pieces(CoeKeyword.Data))
        {
            Warn(last.Origin, "the values do not end with \";\". Check that the file is whole, and add one.");
        }
    }

    public ImmutableArray<string> Warnings =>
        _warnings.Count <= MaxWarnings + 1
            ? [.. _warnings]
            :
            [
                .. _warnings.Take(MaxWarnings),
                Invariant($"{_warnings[^1]} This is the last of {_warnings.Count} warnings about the file."),
            ];

    /// <summary>The comment that follows the values on their last line.</summary>
    public SourceText? AfterData { get; private set; }

    public static bool StartsWithKeyword(SourceText line) =>
        KeywordOf(line.Text) is not (null or CoeKeyword.Other or CoeKeyword.FractionBits);

    public Origin? OriginOf(CoeKeyword keyword) =>
        _statements.TryGetValue(keyword, out var statement) ? statement.Origin : null;

    /// <summary>What follows the keyword's equals sign, a line at a time.</summary>
    public List<SourceText> Pieces(CoeKeyword keyword) =>
        _statements.TryGetValue(keyword, out var statement) ? statement.Pieces : [];

    public void Warn(Origin origin, string message) => _warnings.Add(origin.Describe("", message));

    private static CoeKeyword? KeywordOf(string text) =>
        Assignment().Match(text).Groups[1].Value.ToLowerInvariant() switch
        {
            "" => null,
            "radix" or "coefficient_radix" or "memory_initialization_radix" => CoeKeyword.Radix,
            "coefficient_width" => CoeKeyword.Width,
            "fraction_bits" => CoeKeyword.FractionBits,
            "coefdata" or "memory_initialization_vector" or "memdata" => CoeKeyword.Data,
            _ => CoeKeyword.Other,
        };

    [GeneratedRegex(@"^(?>\s*)((?>[A-Za-z]\w*))(?>\s*)=")]
    private static partial Regex Assignment();

    private void Add(SourceText line)
    {
        string[] parts = line.Text.Split(';');
        for (int i = 0; i < parts.Length; i++)
        {
            // A keyword after a statement on the same line is surely meant, although Xilinx takes it for a comment.
            bool isFractionBits = KeywordOf(parts[i]) == CoeKeyword.FractionBits;
            if (
                i > 0
                && !isFractionBits
                && (string.IsNullOrWhiteSpace(parts[0]) || !StartsWithKeyword(line.With(parts[i])))
            )
            {
                return;
            }

            Continue(line.With(parts[i]));
            if (i + 1 < parts.Length && _open is { Count: > 0 })
            {
                AfterData =
                    _open == Pieces(CoeKeyword.Data) ? line.With(string.Join(',', parts[(i + 1)..])) : AfterData;
                _open = null;
            }
            else if (isFractionBits)
            {
                _open = null;
            }
        }
    }

    private void Continue(SourceText part)
    {
        if (KeywordOf(part.Text) is { } keyword)
        {
            string[] sides = part.Text.Split('=', 2, StringSplitOptions.TrimEntries);
            _open = [];
            if (keyword == CoeKeyword.Other)
            {
                Warn(
                    part.Origin,
                    $"the keyword {UserText.Quote(sides[0])} is not used. Check its spelling, or remove the line."
                );
            }
            else if (!_statements.TryAdd(keyword, (part.Origin, _open)))
            {
                throw part.Origin.Error(
                    Invariant($"{UserText.Quote(sides[0])} repeats what line ")
                        + Invariant($"{_statements[keyword].Origin.Line} gives. Keep one of them.")
                );
            }

            part = part.With(sides[1]);
        }

        if (string.IsNullOrWhiteSpace(part.Text))
        {
            return;
        }

        (
            _open
            ?? throw part.Origin.Error(
                AfterData is { } end
                    ? Invariant($"{part.Quoted} follows the \";\" on line {end.Origin.Line}, ")
                        + "which ends the values. Separate values with commas, "
                        + "and keep \";\" for the end."
                    : $"{part.Quoted} is not a statement. Write \"radix = 10;\" and \"coefdata = 1, 2, 1;\", "
                        + "and start comments with \";\"."
            )
        ).Add(part);
    }
}

internal enum CoeKeyword
{
    Radix,
    Width,
    FractionBits,
    Data,
    Other,
}
