using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>
/// An FIR filter with its limits, times a gain. A kernel's taps have the gain of its interpolation, and any that a CIC
/// lacks, and must keep the limits once those are taken out again.
/// </summary>
internal sealed record ScaledFilter(DesignedFilter Original, double Gain)
    : DirectFilter(Original.Design.SampleRate, Original.Design.GainDb + (20 * Math.Log10(Gain)))
{
    public override string FamilyKey => Original.Request.FamilyKey;

    public override string? BandKey => Original.Request.BandKey;

    public override Mask? Mask => Original.Mask;

    public override bool StatesLimits => Original.Request.StatesLimits;

    public override bool IsFir => true;

    public override DirectDesign Design() =>
        new(Original.Design.Coefficients.Scaled(Gain), GainDb, Original.Design.Grid)
        {
            HeldDb = Original.Design.HeldDb,
            SpareDb = Original.Design.SpareDb,
        };

    public override GainEnvelope? Envelope(DigitalDesign design, double toleranceDb, double floorDb)
    {
        double addedDb = GainDb - Original.Design.GainDb;
        LevelLimits Raised(LevelLimits limits) => new(limits.MinDb + addedDb, limits.MaxDb + addedDb);
        return Original.Request.Envelope(Original.Design, toleranceDb, floorDb) is { } own
            ? own with
            {
                At = hertz => Raised(own.At(hertz)),
            }
            : null;
    }

    public override IEnumerable<Fact> Facts(IDesign design) => Original.Request.Facts(Original.Design);

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) =>
        Original.Request.MoreMargin(Original.Design);

    protected override string Title(DigitalDesign design) => Original.Request.Headline(Original.Design);
}
