using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;

namespace FilterGen.Circuits;

internal enum Placement
{
    Shunt,
    Series,
}

/// <summary>
/// Arms that are shunt and series by turns, from the source to the load. One end may be lossless: a source of zero, or
/// an infinite load.
/// </summary>
internal sealed record Ladder(Placement First, ImmutableArray<Branch> Arms, double SourceOhms, double LoadOhms)
{
    public IEnumerable<Part> Parts => Arms.SelectMany(arm => arm.Parts());

    /// <summary>
    /// The response is this times U2/E. Between two resistors it is 2 sqrt(Rs/Rl), which gives 1 where the load gets
    /// all the available power; otherwise it is 1.
    /// </summary>
    public double Drive => SourceOhms > 0 && double.IsFinite(LoadOhms) ? 2 * Math.Sqrt(SourceOhms / LoadOhms) : 1;

    /// <summary>What the input is matched against: the source, or where that is zero, the load.</summary>
    public double ReferenceOhms => SourceOhms > 0 ? SourceOhms : LoadOhms;

    /// <summary>The largest part of a kind over the smallest.</summary>
    public double Spread(PartKind kind)
    {
        double[] values = [.. Parts.Where(part => part.Kind == kind).Select(part => part.Value).DefaultIfEmpty(1)];
        return values.Max() / values.Min();
    }

    /// <summary>This ladder with each part, numbered as in <see cref="Parts"/>, replaced.</summary>
    public Ladder Substitute(Func<Part, int, Branch> replace)
    {
        int next = 0;
        return this with { Arms = [.. Arms.Select(arm => arm.Substitute(part => replace(part, next++)))] };
    }

    /// <summary>This ladder with other values, in the order of <see cref="Parts"/>.</summary>
    public Ladder With(double[] values) => Substitute((part, i) => part with { Value = values[i] });

    /// <summary>The places in <see cref="Parts"/> of some parts.</summary>
    public int[] IndicesOf(Func<Part, bool> isWanted) =>
        [.. Parts.Index().Where(part => isWanted(part.Item)).Select(part => part.Index)];

    /// <summary>The same ladder seen from its load.</summary>
    public Ladder Reversed() => new(PlacementOf(Arms.Length - 1), [.. Arms.Reverse()], LoadOhms, SourceOhms);

    public Placement PlacementOf(int arm) =>
        (arm % 2 == 0) == (First == Placement.Shunt) ? Placement.Shunt : Placement.Series;

    /// <summary>The other ladder with the same response, for a prototype with a source of 1 ohm.</summary>
    public Ladder Dual() => new(PlacementOf(1), [.. Arms.Select(arm => arm.Dual())], SourceOhms, 1 / LoadOhms);

    /// <summary>This prototype moved to its band and to a source of <paramref name="sourceOhms"/>.</summary>
    public Ladder Denormalised(BandTransform transform, double sourceOhms)
    {
        double width = Math.Tau * transform.Width,
            centre = Math.Tau * transform.Centre;
        Branch MoveToBand(Part part)
        {
            // 1/s for s swaps the kind of a part; s + centre^2/s for s then resonates it at the centre.
            Part moved = transform.Band.IsInverted()
                ? part.Opposite(1 / (part.Value * width))
                : part with
                {
                    Value = part.Value / width,
                };
            return centre == 0
                ? moved
                : new Combination(
                    moved.Kind == PartKind.Inductor,
                    moved,
                    moved.Opposite(1 / (moved.Value * centre * centre))
                );
        }

        Branch ScaleImpedance(Part part) =>
            part with
            {
                Value = part.Kind == PartKind.Inductor ? part.Value * sourceOhms : part.Value / sourceOhms,
            };
        return new(
            First,
            [.. Arms.Select(arm => arm.Substitute(MoveToBand).Substitute(ScaleImpedance))],
            sourceOhms,
            LoadOhms * sourceOhms
        );
    }
}
