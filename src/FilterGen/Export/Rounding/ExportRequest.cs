using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Emit;

namespace FilterGen.Export.Rounding;

/// <summary>What is to be exported.</summary>
/// <param name="Name">An identifier.</param>
/// <param name="Filter">What the specification asks for.</param>
/// <param name="Design">Its digital design.</param>
/// <param name="ToleranceDb">
/// The limit on a rounded response's error, where there is no mask; for a fit, what that has left.
/// </param>
/// <param name="Bits">The width of a coefficient, if the user has set it.</param>
internal sealed record ExportRequest(
    string Name,
    FilterRequest Filter,
    DigitalDesign Design,
    double ToleranceDb,
    int? Bits
)
{
    /// <summary>Lines that follow the filter's own at the head of a file.</summary>
    public ImmutableArray<string> Remarks { get; init; } = [];

    /// <summary>The filter in words, for the head of a file.</summary>
    public ImmutableArray<string> Banner => [.. Commentary.Filter(Name, Filter, Design), .. Remarks];

    /// <summary>The banner with the figures of rounded coefficients, which have none if they are unstable.</summary>
    public ImmutableArray<string> BannerFor(DigitalFilter rounded)
    {
        if (rounded is Cascade cascade && !cascade.Sections.All(section => section.IsStable))
        {
            return [Banner[0], .. Remarks];
        }

        var fidelity = new Fact("Fidelity", $"{Fidelity.Measure(Design, rounded)} against the design");
        return [.. Commentary.AsBuilt(Name, Filter, Design, rounded), fidelity.ToString(), .. Remarks];
    }
}

/// <summary>A file, and what its user should know about it.</summary>
internal sealed record Exported(string Text, ImmutableArray<Finding> Findings);
