using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>What a step is planned for: the processor, and the step's place in its chain.</summary>
/// <param name="Costs">The processor's prices and layout.</param>
/// <param name="RamBytes">The RAM of a processor that has little; null for no limit.</param>
internal sealed record StepContext(ProcessorCosts Costs, int? RamBytes)
{
    // Tables and states up to so many bytes count as free. Each further as many add a share to the price.
    private const double FreeBytes = 8192;
    private const double ShareForMemory = 1.0 / 3;
    private const double CompactFreeBytes = 256;

    // A call saves and restores about so many words, and sets up its loops.
    private const double SpillsOfACall = 24;

    /// <summary>Whether the step reads the chain's input, and that has a C type wider than itself.</summary>
    public bool ClipsInput { get; init; }

    /// <summary>The width to which the last step saturates; null for any other.</summary>
    public int? OutputBits { get; init; }

    public ProcessorPrices Prices => Costs.Prices;

    public CodeLayout Layout => Costs.Layout;

    /// <summary>Whether buffers are kept short, at some cost in time.</summary>
    public bool IsLean => Layout.IsCompact || RamBytes is not null;

    public double CallPrice => SpillsOfACall * Prices.Spill;

    /// <summary>The price of loading an input, and clipping it if need be.</summary>
    public double ReadPrice => Prices.Spill + (ClipsInput ? Prices.Saturate : 0);

    /// <summary>The price of going round a loop that is not unrolled.</summary>
    public double TurnPrice => Math.Max(Prices.Branch, Prices.Loop / 2);

    /// <summary>The price of an addition. One of double words costs more on a processor without a carry flag.</summary>
    public double AddPrice(CType type) =>
        type == CType.Int64 ? Math.Max(2 * Prices.Add, Prices.LongMultiplyAdd - Prices.LongMultiply) : Prices.Add;

    /// <summary>The type of an array of values, as words where those load faster.</summary>
    public CType ArrayType(ValueRange range) => Layout.WidensHistory ? CType.Int32 : CType.ForStorage(range.Bits);

    /// <summary>
    /// A price, raised for the memory that it takes. The cheapest by this measure suits a small processor.
    /// </summary>
    public double Burden(double price, long bytes)
    {
        double Over(double free) => Math.Max(bytes / free, 1);

        double forSize = Layout.IsCompact ? Over(CompactFreeBytes) : 1 + (ShareForMemory * (Over(FreeBytes) - 1));
        double forScarceRam = RamBytes is { } ram ? Math.Pow(Over(ram / 2.0), 3) : 1;
        return price * forSize * forScarceRam;
    }

    /// <summary>Whether a step's outputs, in this range, must be saturated.</summary>
    public bool Saturates(ValueRange range) => range.Bits > OutputBits;

    /// <summary>The price of <see cref="StepWriter.Output"/>, and of storing that.</summary>
    public double OutputPrice(CType sum, int shift, ValueRange range)
    {
        double shifting = Prices.ShiftBy(shift) * (sum == CType.Int64 ? 3 : 1);
        double saturating = Saturates(range) ? Prices.Saturate : 0;
        bool isJoined = saturating > 0 && sum == CType.Int32;
        return Prices.Spill + ((isJoined ? Prices.ShiftedSaturate : null) ?? shifting + saturating);
    }
}
