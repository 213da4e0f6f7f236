using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>
/// A convolution in C. For one output at a time, a few products get a line each, with their taps as constants, and many
/// get a loop over a table. For several outputs there is always a loop, which the compiler unrolls.
/// </summary>
internal sealed record CConvolution : CKernel
{
    // With more products than this there is a loop.
    private const int MaxLines = 32;
    private const int MaxCompactLines = 4;

    public required ConvolutionKernel Kernel { get; init; }

    /// <inheritdoc cref="ConvolutionView.IsWholeFilter"/>
    public required bool IsWholeFilter { get; init; }

    public required ConvolutionLoop Loop { get; init; }

    /// <summary>Whether the loop adds or subtracts each sample's mirror image before it multiplies.</summary>
    public required bool IsFolded { get; init; }

    /// <summary>The taps of the loop; null where there is no loop.</summary>
    public required TapTable? Table { get; init; }

    /// <summary>The products that get a line each.</summary>
    public required ImmutableArray<TapTerm> LineTerms { get; init; }

    /// <summary>The length of the ring of inputs.</summary>
    public required int RingLength { get; init; }

    /// <summary>The type of each place in the ring.</summary>
    public required CType HistoryType { get; init; }

    public CType TapType => CType.ForStorage(Kernel.Sum.TapBits);

    /// <summary>What the table adds to the loop's price, by holding zeros or by having its delays looked up.</summary>
    public required double TablePrice { get; init; }

    public override double Price => Loop.Price + TablePrice;

    /// <summary>The ring is kept twice over, so that the inputs stand in one piece from the newest on.</summary>
    public override long StateBytes => 2L * RingLength * HistoryType.Bytes;

    public override long TableBytes => (Table?.Taps.Length ?? 0) * TapType.Bytes;

    public override bool IsHeavy => true;

    public override int BlockLength => Loop.Outputs;

    public static CConvolution Plan(ConvolutionKernel kernel, KernelContext context)
    {
        Convolution sum = kernel.Sum;
        var loop = ConvolutionLoop.Choose(kernel, context);
        bool isFolded = sum.Symmetry != 0 && !loop.IsPaired;

        // A dual multiply takes neighbouring taps, so it can neither fold them nor skip the zeros.
        ImmutableArray<TapTerm> terms = loop.IsPaired
            ? [.. sum.Taps.Select((tap, delay) => new TapTerm(tap, delay, Mirror: null))]
            : [.. sum.Terms];
        bool hasLoop = loop.Outputs > 1 || terms.Length > (context.Layout.IsCompact ? MaxCompactLines : MaxLines);

        // The centre tap has no mirror image, so it stays outside a folded loop.
        bool IsInLoop(TapTerm term) => hasLoop && (term.Mirror is not null || !isFolded);
        TapTable? table = hasLoop ? TapTable.Plan(sum, [.. terms.Where(IsInLoop)], loop) : null;

        bool widensHistory = context.Layout.WidensHistory && loop.Outputs > 1 && !loop.IsPaired;
        return new()
        {
            Kernel = kernel,
            IsWholeFilter = context.Chain.Front.Length == 1 && context.Chain.Graph.Datapath.Delays.IsEmpty,
            Loop = loop,
            IsFolded = isFolded,
            Table = table,
            TablePrice = table is null || loop.IsPaired ? 0 : PriceOf(table, loop, terms.Length, context),
            LineTerms = [.. terms.Where(term => !IsInLoop(term))],
            RingLength = RingLengthFor(Math.Max(sum.Taps.Length, table?.Reach ?? 0), loop.Outputs),
            HistoryType = widensHistory ? CType.Int32 : CType.ForStorage(kernel.Input.Range.Bits),
        };
    }

    public override CExpression Apply(CExpression input, CWriter writer) =>
        new(
            writer.Call($"convolve{Kernel.Suffix}", "state", input.Code),
            CType.ForArithmetic(Kernel.Output.Range.Bits)
        );

    public override KernelView BuildView(CWriter writer) => new ConvolutionWriter(this, writer).BuildView();

    private static double PriceOf(TapTable table, ConvolutionLoop loop, int products, KernelContext context)
    {
        int innerZeros = table.Taps.AsSpan().TrimEnd(0L).Count(0L);
        double forZeros = innerZeros * loop.Price / products;
        bool isUnrolledWhole = loop.Outputs > 1 && table.RunLength == table.Taps.Length;
        if (!table.IsSparse || isUnrolledWhole)
        {
            return forZeros;
        }

        // Each product loads its delay. In a block, it also finds and loads two samples that were priced as shared.
        const int AddsToFindSample = 2;
        ProcessorPrices prices = context.Prices;
        double forSamples = loop.Outputs > 1 ? 2 * (prices.Spill + (AddsToFindSample * prices.Add)) : 0;
        return forZeros + (products * (prices.Spill + forSamples));
    }

    /// <summary>The ring holds all that a block reads, and a whole number of blocks.</summary>
    private static int RingLengthFor(int inputsPerOutput, int outputs)
    {
        int inputsPerBlock = inputsPerOutput + outputs - 1;
        int blocks = (inputsPerBlock + outputs - 1) / outputs;
        return blocks * outputs;
    }
}
