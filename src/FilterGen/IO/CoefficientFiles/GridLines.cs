using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Tells the numbers of a table from its comments, titles and labels.</summary>
internal static partial class GridLines
{
    /// <summary>What a spreadsheet may write around and between cells.</summary>
    public static readonly char[] Padding = [' ', '\t', ',', ';', '"'];

    public static List<GridLine> Classify(List<SourceText> lines)
    {
        List<GridLine> classified = [];
        for (int i = 0; i < lines.Count; i++)
        {
            SourceText content = WithoutComment(lines[i]);
            bool followsTitle = classified is [.., { Kind: LineKind.Text }];
            if (content.Text == "\"\"" && !followsTitle)
            {
                // This is how pandas writes NaN in a single column. Under a title it is only a blank row.
                classified.Add(new(LineKind.Numbers, content, Cells: [content.With("")]));
            }
            else if (content.Text.AsSpan().Trim(Padding).IsWhiteSpace())
            {
                string comment = lines[i].Text[content.Text.Length..];
                if (comment.Length > 0)
                {
                    classified.Add(new(LineKind.Comment, content.With(comment.TrimStart('#', '%', '/'))));
                }
            }
            else if (BracketedArray.StartsOn(content))
            {
                (List<GridLine> array, int closingLine) = BracketedArray.Read(lines, openingLine: i);
                classified.AddRange(array);
                i = closingLine;
            }
            else
            {
                classified.Add(ReadLabel(content) ?? NumbersOrText(content));
            }
        }

        RestoreCommentedLabels(classified);
        return classified;
    }

    public static SourceText WithoutComment(SourceText line)
    {
        foreach (ValueMatch marker in CommentMarker().EnumerateMatches(line.Text))
        {
            bool isSpreadsheetError = Cells.FailedNumber().IsMatch(line.Text.AsSpan(marker.Index, marker.Length));
            if (!isSpreadsheetError)
            {
                return line.With(line.Text[..marker.Index]);
            }
        }

        return line;
    }

    /// <summary>
    /// Reads a label alone, as in "Scale Values:", or with its numbers, as in "b,1,2,1". Returns null for other lines.
    /// </summary>
    public static GridLine? ReadLabel(SourceText line)
    {
        Match match = LeadingName().Match(line.Text);
        Group nameGroup = match.Groups["name"];
        string name = nameGroup.Value.TrimEnd();
        BlockKind kind = BlockLabel.KindOf(name);
        if (kind == BlockKind.Unlabelled)
        {
            return null;
        }

        string rest = line.Text[match.Length..];
        string trimmedRest = rest.Trim(Padding);
        if (trimmedRest.Length == 0)
        {
            return new(LineKind.Label, line, kind);
        }

        // "b0" is the name of a column, and "Taps: 21" is a count.
        bool touchesName = nameGroup.Index + name.Length == match.Length;
        bool countsTaps = name.Equals("taps", StringComparison.OrdinalIgnoreCase) && trimmedRest.All(char.IsAsciiDigit);
        if (touchesName || countsTaps || !StartsAsValue(rest))
        {
            return null;
        }

        return new(LineKind.Numbers, line.With(rest), kind);
    }

    private static GridLine NumbersOrText(SourceText line) =>
        new(StartsAsValue(line.Text) ? LineKind.Numbers : LineKind.Text, line);

    /// <summary>numpy.savetxt turns a header into a comment, so a commented label above numbers counts.</summary>
    private static void RestoreCommentedLabels(List<GridLine> lines)
    {
        for (int i = 0; i + 1 < lines.Count; i++)
        {
            if (
                lines[i].Kind == LineKind.Comment
                && lines[i + 1] is { Kind: LineKind.Numbers, Label: BlockKind.Unlabelled }
                && ReadLabel(lines[i].Source) is { Kind: LineKind.Label } label
            )
            {
                lines[i] = label;
            }
        }
    }

    /// <summary>
    /// The test is generous, so that a damaged first value is reported rather than passed over as a title.
    /// </summary>
    private static bool StartsAsValue(string text)
    {
        string start = text.TrimStart(Padding);
        string firstCell = start.Split(Padding, 2)[0];
        return CoefficientNumber.IsFailed(firstCell)
            || DamagedValue().IsMatch(firstCell)
            || (DigitBeforeAnyLetter().IsMatch(start) && !TitleStart().IsMatch(start));
    }

    /// <summary>
    /// A #, // or % at the start of a word, with the rest of that word. A percent sign after a number is not one.
    /// </summary>
    [GeneratedRegex(@"(?<![^\s,;""])(#|//|(?<![0-9] )%|%(?=\s*[^\s,;""]))[^\s,;""]*")]
    private static partial Regex CommentMarker();

    /// <summary>The words that start a line, with any quotes, colon, equals sign and separator after them.</summary>
    [GeneratedRegex(@"^(?>[\s,;""]*)(?<name>(?>[A-Za-z_ ]+))""?(?>\s*)[:=]?""?(?> *)[,;\t]?")]
    private static partial Regex LeadingName();

    [GeneratedRegex(@"^(?>[^\p{L}\d]*)\d")]
    private static partial Regex DigitBeforeAnyLetter();

    /// <summary>A date, a time, or a number that leads into a word, as in "21-tap lowpass".</summary>
    [GeneratedRegex(@"^((?>[0-9]+)([-/.])(?>[0-9]+)\2[0-9]{2}|(?>[0-9]+):[0-9]{2}|(?>[^\p{L},;\t]*)\p{L}{2})")]
    private static partial Regex TitleStart();

    /// <summary>A hexadecimal word, or a letter typed for a digit.</summary>
    [GeneratedRegex(@"^((?=.*[0-9])(0x)?(?>[0-9a-fA-F]{3,})|\p{L}\.(?>[0-9]+))$")]
    private static partial Regex DamagedValue();
}
