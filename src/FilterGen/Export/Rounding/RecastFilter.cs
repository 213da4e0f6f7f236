using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.Export.Rounding;

/// <summary>
/// A filter whose design has been given other coefficients with the same response. Its words and its limits are still
/// those of the design as it was.
/// </summary>
/// <param name="Source">The filter and its own design.</param>
/// <param name="Recast">That design in its new form.</param>
internal sealed record RecastFilter(DesignedFilter Source, DirectDesign Recast)
    : FilterRequest(Source.Request.SampleRate, Source.Request.GainDb)
{
    public override string FamilyKey => Source.Request.FamilyKey;

    public override string? BandKey => Source.Request.BandKey;

    public override Mask? Mask => Source.Mask;

    public override IDesign Design() => Recast;

    public override string Headline(IDesign design) => Source.Request.Headline(Source.Design);

    public override IEnumerable<Fact> Facts(IDesign design) => Source.Request.Facts(Source.Design);

    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built) =>
        [.. Facts(design), new("As rounded", $"peak gain {DesignText.PeakGain(built).Text}")];

    public override GainEnvelope? Envelope(DigitalDesign design, double toleranceDb, double floorDb) =>
        Source.Request.Envelope(Source.Design, toleranceDb, floorDb);

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) =>
        Source.Request.MoreMargin(Source.Design);
}
