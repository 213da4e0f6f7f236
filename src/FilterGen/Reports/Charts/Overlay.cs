using FilterGen.Design.Masks;
using FilterGen.Design.Responses;

namespace FilterGen.Reports.Charts;

/// <summary>What a target adds to the plots of a design in report.html.</summary>
/// <param name="Design">The design that it is drawn over.</param>
/// <param name="Curve">The target's own response.</param>
internal sealed record Overlay(IDesign Design, Curve Curve)
{
    /// <summary>Whether it belongs on the plots of the digital design. If not, it is a circuit.</summary>
    public bool IsDigital => Design.SampleRate is not null;

    /// <summary>Circuits share their plots where this is equal, as they then have one design and one mask.</summary>
    public object? PlotGroup { get; init; }

    /// <summary>Whether its time response differs enough from the design's to be worth computing.</summary>
    public bool ShowsTimeResponse { get; init; } = true;

    /// <summary>The band over which it was fitted to a formula, and the tolerance there; null if it was not.</summary>
    public (FrequencyRange Band, double ToleranceDb)? Fit { get; init; }
}
