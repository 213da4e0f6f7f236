namespace FilterGen.Datapaths.Costs;

/// <summary>Prices in logic cells. A product by a constant is an adder for each of its signed digits after the first, and a shift is wiring.</summary>
/// <param name="AdderBit">A bit of an adder.</param>
/// <param name="RegisterBit">A bit of a register, which often shares a cell with an adder.</param>
internal sealed record HardwareCosts(double AdderBit = 1, double RegisterBit = 0.5) : CostModel
{
    // Each place widens a coefficient's adders by a bit, which is about this share of one.
    private const double WeightOfAPlace = 1.0 / 32;

    public override string Unit => "logic cells";

    public override int? WordBits => null;

    public override bool PaysForPlaces => true;

    public override bool FavoursTruncation => true;

    public override double Weight(double coefficient) => Dyadic.Digits(coefficient) + (WeightOfAPlace * Dyadic.Span(coefficient));

    public override Cost Of(Datapath datapath, ImmutableArray<ValueRange> ranges)
    {
        static int Product(long constant, int bits) => (Dyadic.Digits(constant) - 1) * (bits + (Dyadic.Span(constant) / 2));
        double Price(Node node, int bits) => node.Operation switch
        {
            Operation.Delay => RegisterBit * bits,
            Operation.ShiftFloor => 0,
            Operation.Multiply => AdderBit * (Product(node.Constant, ranges[node.A].Bits) + (node.Constant < 0 ? bits : 0)),
            Operation.Convolve => (AdderBit * node.Convolution!.Terms.Sum(term => Product(term.Tap, datapath.SampleBits)))
                + (bits * ((AdderBit * (datapath.Taps.Count(tap => tap != 0) - 1)) + (RegisterBit * (datapath.Taps.Length - 1)))),
            _ => AdderBit * bits,
        };

        return new(
            [.. datapath.Stages.Select(stage => stage.Nodes.Sum(node => Price(datapath.Nodes[node], ranges[node].Bits)) + (RegisterBit * stage.Outputs.Sum(node => ranges[node].Bits)))],
            Overhead: datapath.SampleBits * ((2 * RegisterBit) + AdderBit));
    }
}
