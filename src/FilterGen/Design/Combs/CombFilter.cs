using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Combs;

/// <summary>A notch or a peak at a fundamental, at each of its harmonics, and at DC.</summary>
/// <param name="IsNotch">Whether it removes those frequencies, and does not keep only them.</param>
/// <param name="Period">The sample rate over the fundamental.</param>
/// <param name="BandwidthHz">The width of each notch or peak between its half-power points.</param>
/// <param name="RateHz">In hertz.</param>
/// <param name="GainDb">The greatest gain.</param>
internal sealed record CombFilter(bool IsNotch, int Period, double BandwidthHz, double RateHz, double GainDb)
    : DirectFilter(RateHz, GainDb)
{
    public const string Name = "comb";
    public const int MaxPeriod = 1 << 16;

    public override string FamilyKey => Name;

    public override string BandKey => IsNotch ? "notch" : "peak";

    public override Mask? Mask => null;

    public override bool HasSections => false;

    public override DirectDesign Design()
    {
        double pole = Comb.PoleFor(BandwidthHz, RateHz / Period);
        Comb comb = Comb.Of(Period, sign: IsNotch ? -1 : 1, pole, RateHz).Scaled(Math.Pow(10, GainDb / 20));
        return new(comb, GainDb, comb.MakeGrid());
    }

    public override IEnumerable<Fact> Facts(IDesign design)
    {
        var comb = (Comb)((DigitalDesign)design).Coefficients;
        return
        [
            new(IsNotch ? "Notches" : "Peaks", $"at DC and at every multiple of {Quantity.Hertz(comb.FundamentalHz)}"),
            new("Bandwidth", $"{Quantity.Hertz(comb.BandwidthHz)} between half-power points"),
            new("Delay line", Quantity.Count(Period, "sample")),
        ];
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) =>
        ("bandwidth", "Widen the bandwidth.");

    protected override string Title(DigitalDesign design) => $"Comb of {(IsNotch ? "notches" : "peaks")}";
}
