using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Resamplers;

/// <summary>Asks for one step of a plan, other than its CIC.</summary>
internal sealed record StepFilter(StepLimits Limits, double GainDb) : DirectFilter(Limits.Shape.FilterRate, GainDb)
{
    public override string FamilyKey => Resampler.Name;

    public override string BandKey => Band.Lowpass.Key();

    public override Mask? Mask => null;

    public override bool StatesLimits => true;

    public override bool IsFir => Limits.Shape.Kind != StepKind.Allpass;

    /// <summary>
    /// The shortest design that is found, and then some with more margin. Each is made when it is reached.
    /// </summary>
    public IEnumerable<DirectDesign> DesignAll()
    {
        IEnumerable<DigitalFilter> filters = IsFir ? new StepTaps(Limits).DesignAll() : AllpassDesigns.All(Limits);
        return filters.Select(ToDesign).Where(KeepsLimits);
    }

    public override DirectDesign Design() => DesignAll().First();

    public override GainEnvelope Envelope(DigitalDesign design, double toleranceDb, double floorDb) =>
        Limits.ToEnvelope(design.GainDb);

    public override IEnumerable<Fact> Facts(IDesign design) => [];

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) => Resampler.LooserMask;

    protected override string Title(DigitalDesign design) =>
        RateText.Describe(new RatedFilter(Limits.Shape.Rate, design.Coefficients));

    private DirectDesign ToDesign(DigitalFilter filter) =>
        new(
            filter.Scaled(Math.Pow(10, GainDb / 20)),
            GainDb,
            IsFir ? Limits.MakeGrid(filter.Order + 1) : AllpassDesigns.MakeGrid(Limits, filter.Order)
        );

    /// <summary>A design is made on a grid, and may break the limits between its points.</summary>
    private bool KeepsLimits(DirectDesign design) =>
        Limits.ToEnvelope(GainDb).MeasureMarginDb(hertz => design.At(hertz).MagnitudeDb, design.Grid) > 0;
}
