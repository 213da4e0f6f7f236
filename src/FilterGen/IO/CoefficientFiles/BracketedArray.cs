using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Finds the rows of an array as NumPy prints it or as MATLAB code spells it.</summary>
internal static partial class BracketedArray
{
    public static bool StartsOn(SourceText line) => Start().IsMatch(line.Text);

    /// <summary>Reads from line <paramref name="at"/> and leaves it at the line that closes the array.</summary>
    public static List<GridLine> Read(List<SourceText> lines, ref int at)
    {
        SourceText opening = GridLines.WithoutComment(lines[at]);
        Group name = Start().Match(opening.Text).Groups["name"];
        List<List<SourceText>> rows =
        [
            [],
        ];
        int depth = 0;
        bool isNested = false,
            hasSemicolons = false;
        for (
            SourceText line = opening.With(
                opening.Text[(name.Success ? opening.Text.IndexOfAny(['=', ':']) + 1 : 0)..]
            );
            ;
            line = GridLines.WithoutComment(lines[at])
        )
        {
            GridDialect.RefuseCommasOfBothKinds(line);
            foreach (string token in Token().Matches(line.Text).Select(match => match.Value))
            {
                depth +=
                    token == "[" ? 1
                    : token == "]" ? -1
                    : 0;
                isNested |= depth > 1;
                hasSemicolons |= token == ";" && depth > 0;
                if (depth < 0 || (depth == 0 && !Surroundings().IsMatch(token)))
                {
                    throw line.Origin.Error(
                        $"{UserText.Quote(token)} stands outside the brackets, where nothing is worked out. "
                            + "Save the final values alone."
                    );
                }

                if (token is "[" or "]" or ";")
                {
                    rows.Add([]);
                }
                else if (depth > 0)
                {
                    rows[^1].Add(line.With(Scalar().Replace(token, "$1")));
                }
            }

            if (depth == 0)
            {
                break;
            }

            if (++at == lines.Count)
            {
                throw opening.Origin.Error("this \"[\" is never closed. Check that the file is whole.");
            }
        }

        // NumPy wraps a long row, whereas in MATLAB the end of a line ends the row.
        SourceText[][] wrapped = [.. rows.Where(row => row.Count > 0).Select(row => row.ToArray())];
        SourceText[][] byLine =
        [
            .. wrapped.SelectMany(row => row.GroupBy(cell => cell.Origin, (_, cells) => cells.ToArray())),
        ];
        bool linesAreRows = !isNested && (hasSemicolons || byLine.All(IsSection));
        IEnumerable<GridLine> label = name.Success
            ? [new(LineKind.Label, opening.With(name.Value), CoefficientBlock.KindOf(name.Value))]
            : [];
        return
        [
            .. label,
            .. (linesAreRows ? byLine : wrapped).Select(row => new GridLine(LineKind.Numbers, row[0], Cells: row)),
        ];
    }

    private static bool IsSection(SourceText[] row) =>
        row.Length == CoefficientBlock.SectionWidth && CoefficientNumber.Parse(row[3]) == 1;

    [GeneratedRegex(
        @"^(?>\s*)((?<name>(?>[A-Za-z]\w*))(?>\s*)[=:](?>\s*))?\(?((np\.|numpy\.)?array\()?\[(?>[\s\[]*)([-+.0-9]|nan|inf|np\.|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Start();

    [GeneratedRegex(@"[\[\];]|[^\s\[\],;]+")]
    private static partial Regex Token();

    [GeneratedRegex(@"^([\];]|\(?((np\.|numpy\.)?array\(|dtype=(?>[\w.]+))?\)*)$")]
    private static partial Regex Surroundings();

    /// <summary>How a Python list shows NumPy's numbers.</summary>
    [GeneratedRegex(@"^np\.(?:float|int)[0-9]{1,3}\((.*)\)$")]
    private static partial Regex Scalar();
}
