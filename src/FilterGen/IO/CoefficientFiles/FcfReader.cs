using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Reads a MATLAB filter coefficient file: % comments, then labelled blocks of numbers.</summary>
internal static class FcfReader
{
    private const int DigitsInSingle = 8;

    /// <summary>
    /// People strip a .fcf file down to its numbers so that MATLAB's load takes it, and it is then a plain table.
    /// </summary>
    public static bool StartsWithLabel(List<SourceText> lines) =>
        lines.Find(line => !FcfHeader.IsComment(line))?.Text.TrimEnd() is [.., ':'];

    public static CoefficientFile Read(Origin whole, List<SourceText> lines)
    {
        var header = new FcfHeader(lines);
        List<(BlockKind Kind, Origin Origin, List<SourceText[]> Rows)> labelled = [];
        foreach (SourceText line in lines)
        {
            // Labels count when commented out, which is the other way to make load take the file.
            string text = line.Text.TrimStart('%', ' ', '\t').Split('%', 2)[0].Trim();
            if (text is [_, _, .., ':'] && CoefficientBlock.KindOf(text[..^1]) is not BlockKind.Unlabelled and var kind)
            {
                labelled.Add((kind, line.Origin, []));
            }
            else if (text.Length > 0 && !FcfHeader.IsComment(line))
            {
                RefuseOtherLabels(line.With(text));
                if (labelled.Count == 0)
                {
                    labelled.Add(
                        header.IsFir
                            ? (BlockKind.Numerator, line.Origin, [])
                            : throw line.Origin.Error(
                                $"{line.Quoted} comes before any label. "
                                    + "Put \"Numerator:\", \"Denominator:\", "
                                    + "\"SOS Matrix:\" or \"Scale Values:\" above each block."
                            )
                    );
                }

                labelled[^1]
                    .Rows.Add([.. text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Select(line.With)]);
            }
        }

        if (labelled.Count == 0)
        {
            throw whole.Error("the file holds no coefficients. Export it again from MATLAB.");
        }

        if (!header.StatesFormat)
        {
            CoefficientNumber.RefuseBitPatterns(
                [.. labelled.SelectMany(block => block.Rows).SelectMany(row => row)],
                DigitsInSingle,
                "Start it with \"% Coefficient Format: Hexadecimal\", or Binary or Decimal."
            );
        }

        CoefficientFile file = CoefficientBlock.Assemble(
            [
                .. labelled.Select(block => new CoefficientBlock(
                    block.Kind,
                    block.Origin,
                    [.. block.Rows.Select(row => new NumberRow(row[0].Origin, [.. row.Select(header.Parse)]))]
                )),
            ],
            []
        );
        header.CheckCounts(file);
        return file is SectionFile { Scales.IsEmpty: true } && header.CountsSections
            ? file with
            {
                Warnings =
                [
                    lines[^1]
                        .Origin.Describe(
                            "",
                            "the file ends without \"Scale Values:\", so the gain may be missing. "
                                + "Check that it is whole."
                        ),
                ],
            }
            : file;
    }

    private static void RefuseOtherLabels(SourceText line)
    {
        if (
            line.Text.EndsWith(':')
            || line.Text.StartsWith("Stage", StringComparison.OrdinalIgnoreCase)
            || line.Text.StartsWith("Section", StringComparison.OrdinalIgnoreCase)
        )
        {
            throw line.Origin.Error(
                $"{line.Quoted} belongs to a structure that cannot be read, such as a cascade of stages, "
                    + $"a lattice or a state space. {FcfHeader.ConvertRemedy}"
            );
        }
    }
}
