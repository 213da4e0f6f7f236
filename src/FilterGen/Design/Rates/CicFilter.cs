using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Rates;

/// <summary>Asks for a <see cref="Cic"/> filter.</summary>
/// <param name="Order">The number of its integrators, and of its combs.</param>
/// <param name="Factor">The factor by which it decimates or interpolates; at least 2.</param>
/// <param name="RateHz">The higher rate.</param>
/// <param name="GainDb">The gain at 0 Hz.</param>
internal sealed record CicFilter(int Order, int Factor, double RateHz, double GainDb) : DirectFilter(RateHz, GainDb)
{
    public const string Name = "cic";

    public const int MaxOrder = 12;

    public override string FamilyKey => Name;

    public override string BandKey => Band.Lowpass.Key();

    public override Mask? Mask => null;

    public override bool HasSections => false;

    public override DirectDesign Design()
    {
        var cic = new Cic(Order, Factor, Math.Pow(10, GainDb / 20), RateHz);
        return new(cic, GainDb, cic.MakeGrid());
    }

    /// <summary>Rounding changes only the gain, so these hold for every target.</summary>
    public override IEnumerable<Fact> Facts(IDesign design)
    {
        var cic = new Cic(Order, Factor, Gain: 1, RateHz);
        double firstNullHz = RateHz / Factor;
        double halfPowerDb = -LossLevels.ToDecibels(LossLevels.HalfPower);
        double cutoffHz = ScalarSearch.Boundary(hertz => cic.At(hertz).MagnitudeDb > halfPowerDb, 0, firstNullHz);
        return
        [
            new("Half-power cutoff", Quantity.Hertz(cutoffHz)),
            new("Nulls", $"at every multiple of {Quantity.Hertz(firstNullHz)}"),
        ];
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) => ("order", "Lower the order.");

    protected override string Title(DigitalDesign design) => Invariant($"CIC filter of order {Order}");
}
