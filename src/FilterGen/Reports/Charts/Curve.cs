using FilterGen.Design.Responses;

namespace FilterGen.Reports.Charts;

/// <summary>A realisation to plot, less a flat gain that it has beyond its design.</summary>
internal sealed record Curve(string Name, ILinearFilter Filter, double OffsetDb = 0)
{
    /// <summary>The loss that its whole passband shares, for which a plot must leave room.</summary>
    public double LossDb { get; init; }

    /// <summary>The part of that loss by which the mask's passband is lowered.</summary>
    public double MaskShiftDb { get; init; }
}
