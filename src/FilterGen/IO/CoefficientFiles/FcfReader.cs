using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Reads a MATLAB filter coefficient file: % comments, then labelled blocks of numbers.</summary>
internal static class FcfReader
{
    private const int SingleBits = 32;
    private const int DoubleBits = 64;
    private const int HexDigitsInSingle = 8;

    /// <summary>
    /// Whether the first line after the comments is a label. People strip a .fcf file down to its numbers so that
    /// MATLAB's load takes it, and it is then a plain table.
    /// </summary>
    public static bool StartsWithLabel(List<SourceText> lines) =>
        lines.Find(line => !FcfHeader.IsComment(line))?.Text.TrimEnd() is [.., ':'];

    public static CoefficientFile Read(Origin wholeFile, List<SourceText> lines)
    {
        FcfHeader header = FcfHeader.Read(lines);
        List<TextBlock> blocks = SplitIntoBlocks(lines, header);
        if (blocks.Count == 0)
        {
            throw wholeFile.Error("the file holds no coefficients. Export it again from MATLAB.");
        }

        if (header.Radix is null)
        {
            CoefficientNumber.RefuseBitPatterns(
                [.. blocks.SelectMany(block => block.Cells)],
                HexDigitsInSingle,
                "Start it with \"% Coefficient Format: Hexadecimal\", or Binary or Decimal."
            );
        }

        CoefficientFile file = CoefficientBlock.Assemble(
            blocks.ConvertAll(block => ParseBlock(block, header.Radix ?? 10))
        );
        header.CheckCounts(file);
        if (file is SectionFile { Scales.IsEmpty: true } && header.CountsSections)
        {
            const string Warning =
                "the file ends without \"Scale Values:\", so the gain may be missing. Check that it is whole.";
            return file with { Warnings = [lines[^1].Origin.Describe("", Warning)] };
        }

        return file;
    }

    private static List<TextBlock> SplitIntoBlocks(List<SourceText> lines, FcfHeader header)
    {
        List<TextBlock> blocks = [];
        foreach (SourceText line in lines)
        {
            // Labels count when commented out, which is the other way to make MATLAB's load take the file.
            string uncommented = line.Text.TrimStart('%', ' ', '\t');
            string text = uncommented.Split('%', 2)[0].Trim();
            BlockKind label = text is [_, _, .., ':'] ? BlockLabel.KindOf(text[..^1]) : BlockKind.Unlabelled;
            if (label != BlockKind.Unlabelled)
            {
                blocks.Add(new TextBlock(label, line.Origin));
                continue;
            }

            if (text.Length == 0 || FcfHeader.IsComment(line))
            {
                continue;
            }

            RefuseOtherLabels(line.With(text));
            if (blocks.Count == 0)
            {
                blocks.Add(StartWithoutLabel(line, header));
            }

            string[] cells = text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            blocks[^1].Rows.Add([.. cells.Select(line.With)]);
        }

        return blocks;
    }

    /// <summary>Only the taps of an FIR filter may do without a label.</summary>
    private static TextBlock StartWithoutLabel(SourceText line, FcfHeader header)
    {
        if (!header.IsFir)
        {
            throw line.Origin.Error(
                $"{line.Quoted} comes before any label. "
                    + "Put \"Numerator:\", \"Denominator:\", \"SOS Matrix:\" or \"Scale Values:\" above each block."
            );
        }

        return new TextBlock(BlockKind.Numerator, line.Origin);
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

    private static CoefficientBlock ParseBlock(TextBlock block, int radix)
    {
        List<NumberRow> rows = block.ParseRows(cell =>
            radix == 10 ? CoefficientNumber.Parse(cell) : ParseIeeeBits(cell, radix)
        );
        return new CoefficientBlock(block.Kind, block.Origin, rows);
    }

    /// <summary>In hexadecimal and binary, MATLAB writes the bits of an IEEE 754 single or double.</summary>
    private static double ParseIeeeBits(SourceText cell, int radix)
    {
        if (BitPattern.Parse(cell.Text, radix) is not { Bits: SingleBits or DoubleBits } pattern)
        {
            int bitsPerDigit = BitPattern.BitsPerDigit(radix);
            throw cell.Origin.Error(
                Invariant($"{cell.Quoted} is not a real floating-point number of {DoubleBits / bitsPerDigit} or ")
                    + Invariant($"{SingleBits / bitsPerDigit} digits in base {radix}. {FcfHeader.DecimalRemedy}")
            );
        }

        double value =
            pattern.Bits == DoubleBits
                ? BitConverter.UInt64BitsToDouble(pattern.Value)
                : BitConverter.UInt32BitsToSingle((uint)pattern.Value);
        if (!double.IsFinite(value))
        {
            throw cell.Origin.Error($"{cell.Quoted} is not a finite number. Mend the design and export it again.");
        }

        return value;
    }
}
