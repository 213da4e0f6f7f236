using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Combs;

/// <summary>The mean of the last so many samples.</summary>
internal sealed record MovingAverage(int Length, double RateHz, double GainDb) : DirectFilter(RateHz, GainDb)
{
    public const string Name = "moving-average";
    public const int MaxLength = 1 << 16;

    public override string FamilyKey => Name;

    public override string BandKey => Band.Lowpass.Key();

    public override Mask? Mask => null;

    public override bool HasSections => false;

    public override DirectDesign Design()
    {
        var boxcar = new Boxcar(Length, Math.Pow(10, GainDb / 20) / Length, RateHz);
        return new(boxcar, GainDb, boxcar.MakeGrid());
    }

    /// <summary>Rounding changes only the gain, so these hold for every target.</summary>
    public override IEnumerable<Fact> Facts(IDesign design)
    {
        var mean = new Boxcar(Length, 1.0 / Length, RateHz);
        double firstNullHz = RateHz / Length;
        double halfPowerDb = -LossLevels.ToDecibels(LossLevels.HalfPower);
        double cutoffHz = ScalarSearch.Boundary(hertz => mean.At(hertz).MagnitudeDb > halfPowerDb, 0, firstNullHz);
        return
        [
            new("Half-power cutoff", Quantity.Hertz(cutoffHz)),
            new("Nulls", $"at every multiple of {Quantity.Hertz(firstNullHz)}"),
            DesignText.Delay(mean.ToFir()),
        ];
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) => ("taps", "Use fewer taps.");

    protected override string Title(DigitalDesign design) => Invariant($"Moving average of {Length} samples");
}
