using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;

namespace FilterGen.BackEnds.Hdl.Estimates;

/// <summary>The predicted area of a block, and the clock period that it needs.</summary>
internal readonly record struct BlockEstimate(Resources Area, double PeriodNs);

/// <summary>Predicts what synthesis and routing make of logic, a word at a time.</summary>
internal sealed class LogicEstimator(Logic logic, Fpga fpga)
{
    private readonly HardwarePrices _prices = fpga.Prices;

    public ImmutableArray<BlockEstimate> EstimateBlocks() => [.. logic.Blocks.Select(Estimate)];

    private BlockEstimate Estimate(Block block)
    {
        Resources area = default;
        foreach (Net net in block.Nets)
        {
            area += Area(net);
        }

        return new(area, block.Steps.Max(PeriodNs));
    }

    private double PeriodNs(Step step) => new Arrivals(fpga.Timing, NeedsInverter).AddAll(step.Values.AsSpan());

    private bool NeedsInverter(Net reader, Operand operand) =>
        _prices.ChargesForInverters && Polarity.NeedsInverter(logic, reader, operand);

    private Resources Area(Net net)
    {
        int unreadBits = UnreadLowBits(net);
        Resources gate = AreaOfGate(net, unreadBits);
        bool hasInverters =
            _prices.ChargesForInverters && logic.Uses[net].Any(use => NeedsInverter(use.Reader, use.Operand));
        double inverters = hasInverters ? _prices.InverterBit * Math.Max(net.Bits - unreadBits, 0) : 0;
        return gate with { Luts = gate.Luts + inverters };
    }

    /// <summary>The low bits that every reader drops. They need only their carry.</summary>
    private int UnreadLowBits(Net net) =>
        logic
            .Uses[net]
            .Select(use => use.Reader.Gate == Gate.Round ? use.Operand.Down - 1 : use.Operand.Down)
            .DefaultIfEmpty()
            .Min();

    private Resources AreaOfGate(Net net, int unreadBits) =>
        net switch
        {
            { Gate: Gate.Register } => new(0, FlipFlops: Math.Max(net.Bits - unreadBits, 1)),
            { Gate: Gate.Multiply, B.Net.Gate: Gate.Constant } when fpga.Device is null => Adders(
                Multipliers.EstimateAdderBits((long)net.B.Range.Max, net.A.Bits)
            ),
            { Gate: Gate.Multiply } => new(0, 0, DspBlocks: 1),
            { Macro: { } macro } => macro.EstimateArea(net, fpga),
            { Gate: Gate.LowBits or Gate.Copy, When: null } => default,
            _ => RowOfLuts(net, unreadBits),
        };

    /// <summary>An adder, a saturation or a conditional copy takes a LUT for each bit that it computes.</summary>
    private Resources RowOfLuts(Net net, int unreadBits)
    {
        int end = (net.BitsBelowSign + 1) ?? net.Bits;
        int start = Math.Max(unreadBits, net.B.Up);
        return Adders(Math.Max(end - start, 1));
    }

    private Resources Adders(int bits) => new(Luts: _prices.AdderBit * bits, FlipFlops: 0);
}
