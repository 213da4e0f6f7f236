using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

internal enum LineKind
{
    Comment,
    Text,
    Label,
    Numbers,
}

/// <summary>A line of a table of coefficients, less any comment marker or comment at its end.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Source">For numbers after a label, the numbers alone.</param>
/// <param name="Label">What it names, or for numbers, what the label before them on the line names.</param>
/// <param name="Cells">For a row of an array in brackets, which may span lines.</param>
internal sealed record GridLine(
    LineKind Kind,
    SourceText Source,
    BlockKind Label = BlockKind.Unlabelled,
    SourceText[]? Cells = null
);

/// <summary>Tells the numbers of a table from its comments, titles and labels.</summary>
internal static partial class GridLines
{
    private static readonly char[] Padding = [' ', '\t', ',', ';', '"'];

    public static List<GridLine> Classify(List<SourceText> lines)
    {
        List<GridLine> result = [];
        for (int i = 0; i < lines.Count; i++)
        {
            SourceText line = WithoutComment(lines[i]);
            if (line.Text == "\"\"" && result is not [.., { Kind: LineKind.Text }])
            {
                // How pandas writes NaN in a single column. Under a title it is only a blank row.
                result.Add(new(LineKind.Numbers, line, Cells: [line.With("")]));
            }
            else if (line.Text.AsSpan().Trim(Padding).IsWhiteSpace())
            {
                if (line.Text.Length < lines[i].Text.Length)
                {
                    result.Add(
                        new(LineKind.Comment, line.With(lines[i].Text[line.Text.Length..].TrimStart('#', '%', '/')))
                    );
                }
            }
            else if (BracketedArray.StartsOn(line))
            {
                result.AddRange(BracketedArray.Read(lines, ref i));
            }
            else
            {
                result.Add(Labelled(line) ?? new(StartsAsValue(line.Text) ? LineKind.Numbers : LineKind.Text, line));
            }
        }

        // numpy.savetxt turns a header into a comment.
        for (int i = 0; i + 1 < result.Count; i++)
        {
            if (
                result[i].Kind == LineKind.Comment
                && result[i + 1] is { Kind: LineKind.Numbers, Label: BlockKind.Unlabelled }
                && Labelled(result[i].Source) is { Kind: LineKind.Label } label
            )
            {
                result[i] = label;
            }
        }

        return result;
    }

    public static SourceText WithoutComment(SourceText line)
    {
        foreach (ValueMatch marker in CommentMarker().EnumerateMatches(line.Text))
        {
            if (!Cells.FailedNumber().IsMatch(line.Text.AsSpan(marker.Index, marker.Length)))
            {
                return line.With(line.Text[..marker.Index]);
            }
        }

        return line;
    }

    /// <summary>A label alone, as in "Scale Values:", or with its numbers, as in "b,1,2,1".</summary>
    public static GridLine? Labelled(SourceText line)
    {
        Match match = LeadingName().Match(line.Text);
        string name = match.Groups[1].Value.TrimEnd(),
            rest = line.Text[match.Length..];
        BlockKind kind = CoefficientBlock.KindOf(name);
        return kind == BlockKind.Unlabelled ? null
            : rest.AsSpan().Trim(Padding).IsEmpty ? new(LineKind.Label, line, kind)
            : name.Length == match.Length - match.Groups[1].Index || !StartsAsValue(rest) ? null
            : name.Equals("taps", StringComparison.OrdinalIgnoreCase) && rest.Trim(Padding).All(char.IsAsciiDigit)
                ? null
            : new(LineKind.Numbers, line.With(rest), kind);
    }

    /// <summary>Whether a title could be a row of coefficients with a word before or after.</summary>
    public static bool ResemblesValues(SourceText title) =>
        title.Text.Split([.. Padding, '='], StringSplitOptions.RemoveEmptyEntries) switch
        {
            [var first, ..] when first.TrimStart('+', '-') is "0" or ['0', '.', ..] or ['.', >= '0' and <= '9', ..] =>
                true,
            [_, var only] => only.Contains('.') && CoefficientNumber.IsNumber(only),
            [_, _, ..] words => words.Skip(1).All(CoefficientNumber.IsNumber),
            _ => false,
        };

    /// <summary>Generous, so that a damaged first value is reported rather than passed over as a title.</summary>
    private static bool StartsAsValue(string text)
    {
        string start = text.TrimStart(Padding);
        string first = start.Split(Padding, 2)[0];
        return CoefficientNumber.IsFailed(first)
            || DamagedValue().IsMatch(first)
            || (NumberStart().IsMatch(start) && !TitleStart().IsMatch(start));
    }

    /// <summary>
    /// A marker at the start of a word, with the rest of that word. A percent sign after a number is not one.
    /// </summary>
    [GeneratedRegex(@"(?<![^\s,;""])(#|//|(?<![0-9] )%|%(?=\s*[^\s,;""]))[^\s,;""]*")]
    private static partial Regex CommentMarker();

    [GeneratedRegex(@"^(?>[\s,;""]*)((?>[A-Za-z_ ]+))""?(?>\s*)[:=]?""?(?> *)[,;\t]?")]
    private static partial Regex LeadingName();

    [GeneratedRegex(@"^(?>[^\p{L}\d]*)\d")]
    private static partial Regex NumberStart();

    /// <summary>A date, a time, or a number that leads into a word, as in "21-tap lowpass".</summary>
    [GeneratedRegex(@"^((?>[0-9]+)([-/.])(?>[0-9]+)\2[0-9]{2}|(?>[0-9]+):[0-9]{2}|(?>[^\p{L},;\t]*)\p{L}{2})")]
    private static partial Regex TitleStart();

    /// <summary>A hexadecimal word, or a letter typed for a digit.</summary>
    [GeneratedRegex(@"^((?=.*[0-9])(0x)?(?>[0-9a-fA-F]{3,})|\p{L}\.(?>[0-9]+))$")]
    private static partial Regex DamagedValue();
}
