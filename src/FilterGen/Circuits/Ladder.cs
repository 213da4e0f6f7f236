using FilterGen.Design;

namespace FilterGen.Circuits;

internal enum Placement
{
    Shunt,
    Series,
}

/// <summary>Arms that are shunt and series by turns, from the source to the load.</summary>
internal sealed record Ladder(Placement First, ImmutableArray<Branch> Arms, double SourceOhms, double LoadOhms)
{
    public Placement PlacementOf(int arm) => (arm % 2 == 0) == (First == Placement.Shunt) ? Placement.Shunt : Placement.Series;

    /// <summary>The other ladder with the same response, for a prototype with a source of 1 ohm.</summary>
    public Ladder Dual() => new(PlacementOf(1), [.. Arms.Select(arm => arm.Dual())], SourceOhms, 1 / LoadOhms);

    /// <summary>This prototype moved to its band and to a source of <paramref name="sourceOhms"/>.</summary>
    public Ladder Denormalised(BandTransform transform, double sourceOhms)
    {
        double width = Math.Tau * transform.Width, centre = Math.Tau * transform.Centre;
        Branch MoveToBand(Part part)
        {
            // 1/s for s swaps the kind of a part; s + centre^2/s for s then resonates it at the centre.
            Part moved = transform.Band.IsInverted() ? part.Opposite(1 / (part.Value * width)) : part with { Value = part.Value / width };
            return centre == 0 ? moved : new Combination(moved.Kind == PartKind.Inductor, moved, moved.Opposite(1 / (moved.Value * centre * centre)));
        }

        Branch ScaleImpedance(Part part) => part with { Value = part.Kind == PartKind.Inductor ? part.Value * sourceOhms : part.Value / sourceOhms };
        return new(First, [.. Arms.Select(arm => arm.Substitute(MoveToBand).Substitute(ScaleImpedance))], sourceOhms, LoadOhms * sourceOhms);
    }
}
