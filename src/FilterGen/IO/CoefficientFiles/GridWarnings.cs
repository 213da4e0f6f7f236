using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Finds the lines of a table that were passed over, or read, although they may be something else.</summary>
internal static class GridWarnings
{
    private const int MaxWarnings = 10;

    public static ImmutableArray<string> Find(List<GridLine> lines, CoefficientFile file) =>
        [.. FindAll(lines, file).Take(MaxWarnings)];

    private static IEnumerable<string> FindAll(List<GridLine> lines, CoefficientFile file)
    {
        bool lacksScales = file is SectionFile { Scales.IsEmpty: true };
        foreach (GridLine line in lines)
        {
            SourceText source = line.Source;
            if (line.Kind == LineKind.Text && ResemblesValues(source))
            {
                yield return source.Origin.Describe(
                    "",
                    $"{source.Quoted} was taken for a title. If it holds coefficients, remove its text; "
                        + "if not, start it with #."
                );
            }

            if (line.Kind == LineKind.Comment && lacksScales && StatesGain(source))
            {
                yield return source.Origin.Describe(
                    "",
                    $"{source.Quoted} is a comment, so it was not applied. "
                        + "If the sections lack this gain, remove the comment marker."
                );
            }
        }

        if (MayStartWithPandasHeader(lines, file))
        {
            yield return file.Origin.Describe(
                "",
                "the 0 was read as a tap, but the taps are symmetric without it. "
                    + "If it is the header that pandas writes, remove it."
            );
        }
    }

    /// <summary>Whether a title could be a row of coefficients with a word before or after.</summary>
    private static bool ResemblesValues(SourceText title)
    {
        string[] words = title.Text.Split([.. GridLines.Padding, '='], StringSplitOptions.RemoveEmptyEntries);
        return words switch
        {
            [var first, ..] when IsZeroOrFraction(first) => true,
            [_, var second] => second.Contains('.') && CoefficientNumber.IsNumber(second),
            [_, _, ..] => words.Skip(1).All(CoefficientNumber.IsNumber),
            _ => false,
        };
    }

    private static bool IsZeroOrFraction(string word) =>
        word.TrimStart('+', '-') is "0" or ['0', '.', ..] or ['.', >= '0' and <= '9', ..];

    private static bool StatesGain(SourceText comment) =>
        GridLines.ReadLabel(comment) is { Kind: LineKind.Numbers, Label: BlockKind.Scales };

    /// <summary>pandas heads a single unnamed column with 0, which spoils the symmetry of the taps below it.</summary>
    private static bool MayStartWithPandasHeader(List<GridLine> lines, CoefficientFile file) =>
        lines is [{ Source.Text: "0" }, ..]
        && file is TapFile { Taps: [0, _, _, .., not 0] taps }
        && GridShape.IsLinearPhase(taps[1..]);
}
