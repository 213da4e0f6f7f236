using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Reports.Charts;

namespace FilterGen.Reports.Designs;

/// <summary>A section of report.html: one design, whose headline and facts stand over its plots.</summary>
internal sealed record DesignSection(IDesign Design, ImmutableArray<Plot> Plots)
{
    /// <summary>The headline and the facts; null for those that the whole filter gives of the design.</summary>
    public (string Headline, ImmutableArray<Fact> Facts)? Words { get; init; }
}
