using FilterGen.BackEnds.C.Expressions;
using FilterGen.Emit;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>
/// Writes the statements of a planned convolution. In them x[d] is the input of d samples ago, k counts the entries of
/// the table, and j counts the outputs of a block back from the newest.
/// </summary>
internal sealed class ConvolutionWriter(CConvolution plan, CWriter writer)
{
    private ConvolutionKernel Kernel => plan.Kernel;

    private bool TakesBlocks => plan.Loop.Outputs > 1;

    /// <summary>Whether the outputs of a block read each tap from one variable.</summary>
    private bool SharesTap => TakesBlocks && !plan.Loop.IsPaired;

    private CType SumType => CType.ForArithmetic(Kernel.Output.Range.Bits);

    private string SumVariable => TakesBlocks ? "sums[j]" : Kernel.Output.Name;

    public ConvolutionView BuildView()
    {
        TapTable? table = plan.Table;
        CText[] lines = [.. plan.LineTerms.Select(Line)];
        CText? loopLine = table is null ? null : LoopLine(table);
        CText? sharedTap = SharesTap ? writer.Hidden("taps[k]") : null;
        return new()
        {
            IsWholeFilter = plan.IsWholeFilter,
            Suffix = Kernel.Suffix,
            Name = Kernel.Output.Name,
            Type = SumType.Name,
            Comment = Kernel.Caption,
            Outputs = plan.Loop.Outputs,
            Length = plan.RingLength,
            HistoryBits = plan.HistoryType.Bits,
            HistoryType = plan.HistoryType.Name,
            ToHistory = plan.HistoryType.CastFromWord,
            TapType = plan.TapType.Name,
            Lines = [.. lines.Select(line => line.Text)],
            LoopLine = loopLine?.Text,
            Tap = sharedTap?.Text,
            Count = table?.Taps.Length ?? 0,
            Step = plan.Loop.TapsPerMultiply,
            Run = table?.RunLength ?? 0,
            TableBytes = (int)plan.TableBytes,
            TapRows = Literals.Rows(table?.Taps ?? []),
            DelayRows = Literals.Rows(table?.Delays ?? []),
            Helpers = [.. lines.Append(loopLine).Append(sharedTap).SelectMany(code => code?.Helpers ?? [])],
        };
    }

    /// <summary>The statement for a product outside the loop.</summary>
    private CText Line(TapTerm term)
    {
        string? mirror = term.Mirror is { } delay ? CWriter.Literal(delay) : null;
        string samples = Samples(CWriter.Literal(term.Delay), mirror);
        long magnitude = Math.Abs(term.Tap);
        CText product = magnitude == 1 ? samples : CText.Of($"{writer.Factor(magnitude)} * {samples}");
        string assignment = term.Tap < 0 ? "-=" : "+=";
        return CText.Of($"{SumVariable} {assignment} {product};");
    }

    /// <summary>The statement for entry k of the table.</summary>
    private CText LoopLine(TapTable table)
    {
        if (plan.Loop.IsPaired)
        {
            CText call = writer.CallHelper("dual_mac", SumVariable, "&x[j + k]", "&taps[k]").Code;
            return CText.Of($"{SumVariable} = {call};");
        }

        string offset = table switch
        {
            { IsSparse: true } => "delays[k]",
            { Stride: 1 } => "k",
            _ => Invariant($"{table.Stride} * k"),
        };
        string delay = table.FirstDelay == 0 ? offset : Invariant($"{table.FirstDelay} + {offset}");
        int firstMirror = Kernel.Sum.Taps.Length - 1 - table.FirstDelay;
        string? mirror = plan.IsFolded ? Invariant($"{firstMirror} - {offset}") : null;
        string tap = SharesTap ? "tap" : "taps[k]";
        return $"{SumVariable} += {tap} * {Samples(delay, mirror)};";
    }

    /// <summary>
    /// What a tap multiplies: an input, with its mirror image if it has one. Every operand is widened first, because a
    /// pair of 32-bit samples needs 64 bits, and an int may have only 16.
    /// </summary>
    private string Samples(string delay, string? mirror)
    {
        if (mirror is null)
        {
            return $"({SumType.Name}){Input(delay)}";
        }

        var pairType = CType.ForArithmetic(Kernel.Input.Range.Bits + 1);
        string sign = Kernel.Sum.Symmetry > 0 ? "+" : "-";
        string pair = $"(({pairType.Name}){Input(delay)} {sign} {Input(mirror)})";
        return pairType == SumType ? pair : $"({SumType.Name}){pair}";
    }

    private string Input(string delay) => TakesBlocks ? $"x[j + {delay}]" : $"x[{delay}]";
}
