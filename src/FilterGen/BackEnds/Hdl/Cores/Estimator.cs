using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>Predicts what synthesis and routing make of logic and memories.</summary>
internal sealed class Estimator(Logic logic, HardwareCosts costs)
{
    // A table with fewer bits than this is built from LUTs, about one for every so many of them.
    private const int MinTableBits = 1024;
    private const double TableBitsInALut = 9;

    private const int MinRamBits = 64;
    private const int TypicalRamBits = 18_432;

    public Resources Area(Block block) => block.Nets.Aggregate(default(Resources), (total, net) => total + Area(net));

    public double PeriodNs(Block block) =>
        block.Steps.Max(step =>
            step.Values.Select(
                    new Arrivals(costs.Timing, (reader, operand) =>
                        costs.InverterBit > 0 && Polarity.NeedsInverter(logic, reader, operand)
                    ).Add
                )
                .Append(costs.Timing.RegisterNs)
                .Max()
        );

    /// <summary>With its read register.</summary>
    public Resources Ram(int words, int bits) =>
        words * bits < MinRamBits
            ? new(words * bits, (words + 1) * bits)
            : new(0, 0, RamBlocks: RamBlocks(words, bits));

    public Resources Table(int words, int bits) =>
        words * bits < MinTableBits
            ? new(words * bits / TableBitsInALut, bits)
            : new(0, 0, RamBlocks: RamBlocks(words, bits));

    public int RamBlocks(int words, int bits)
    {
        double bySize = (double)words * bits / (costs.Device?.RamBits ?? TypicalRamBits);
        double byWidth = (double)bits / (costs.Device?.RamWidth ?? bits);
        return (int)Math.Ceiling(Math.Max(bySize, byWidth));
    }

    /// <summary>The adders of a product by a constant that the synthesiser may build either way.</summary>
    private static int AddersOf(long constant, int bits) =>
        (Dyadic.CsdWeight(constant) - 1) * (bits + (Dyadic.Span(constant) / 2));

    private Resources Area(Net net)
    {
        // Bits that every reader drops need only their carry.
        int unread = logic
            .Uses[net]
            .Select(use => use.Reader.Gate == Gate.Round ? use.Operand.Down - 1 : use.Operand.Down)
            .DefaultIfEmpty()
            .Min();
        double inverters =
            costs.InverterBit > 0 && logic.Uses[net].Any(use => Polarity.NeedsInverter(logic, use.Reader, use.Operand))
                ? costs.InverterBit * Math.Max(net.Bits - unread, 0)
                : 0;
        Resources own = net switch
        {
            { Gate: Gate.Register } => new(0, Math.Max(net.Bits - unread, 1)),
            { Gate: Gate.Multiply, B.Net.Gate: Gate.Constant } when costs.Device is null => new(
                costs.AdderBit * AddersOf((long)net.B.Range.Max, net.A.Bits),
                0
            ),
            { Gate: Gate.Multiply } => new(0, 0, DspBlocks: 1),
            { Convolution: { } sum } => new(
                costs.AdderBit
                    * (
                        sum.Terms.Sum(term => AddersOf(term.Tap, net.A.Bits))
                        + (net.Bits * (sum.Taps.Count(tap => tap != 0) - 1))
                    ),
                net.Bits * (sum.Taps.Length - 1)
            ),
            { Gate: Gate.LowBits or Gate.Copy, When: null } => default,
            _ => new(
                costs.AdderBit * Math.Max(((net.BitsBelowSign + 1) ?? net.Bits) - Math.Max(unread, net.B.Up), 1),
                0
            ),
        };
        return own with { Luts = own.Luts + inverters };
    }
}
