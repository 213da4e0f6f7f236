using FilterGen.Design.Digital;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Requests;

/// <summary>A request with all its designs, as the reports show them.</summary>
/// <param name="Request">What was asked for.</param>
/// <param name="Primary">See <see cref="FilterRequest.Design"/>.</param>
/// <param name="Digital">Null without a sample rate, or where no coefficients were needed.</param>
/// <param name="Analog">Null where the filter has no analog form, or none that meets the request.</param>
internal sealed record FilterDesigns(FilterRequest Request, IDesign Primary, DigitalDesign? Digital, IDesign? Analog)
{
    public string Headline => Request.Headline(Digital ?? Primary);
}
