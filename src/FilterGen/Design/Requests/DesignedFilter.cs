using FilterGen.Design.Digital;
using FilterGen.Design.Masks;

namespace FilterGen.Design.Requests;

/// <summary>A request with its digital design: what the search for a datapath, or an export, starts from.</summary>
internal sealed record DesignedFilter(FilterRequest Request, DigitalDesign Design)
{
    public Mask? Mask => Request.Mask;

    /// <summary>Whether the filter limits its own gain, by a mask or by an envelope.</summary>
    public bool HasOwnLimits => Mask is not null || Request.Envelope(Design, toleranceDb: 0, floorDb: 0) is not null;

    /// <inheritdoc cref="FilterRequest.DesignAlternatives"/>
    public IEnumerable<AlternativeDesign> Alternatives() => Request.DesignAlternatives(Design);
}
