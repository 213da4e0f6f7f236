using FilterGen.Reports.Charts;

namespace FilterGen.Reports.Designs;

/// <summary>What the targets of a build add to the plots of the designs.</summary>
/// <param name="Digital">The responses of the digital targets, which all build one design.</param>
/// <param name="Circuits">Those of the circuits, which may each follow a design of their own.</param>
internal sealed record TargetOverlays(ImmutableArray<Curve> Digital, ImmutableArray<Overlay> Circuits)
{
    public static TargetOverlays Of(IReadOnlyList<Overlay> all) =>
        new(
            [.. all.Where(overlay => overlay.IsDigital).Select(overlay => overlay.Curve)],
            [.. all.Where(overlay => !overlay.IsDigital)]
        );
}
