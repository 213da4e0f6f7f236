using FilterGen.Circuits.Netlists;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;

namespace FilterGen.Circuits.Ladders;

/// <summary>
/// Arms that are shunt and series by turns, from the source to the load. One end may be lossless: a source of zero, or
/// an infinite load.
/// </summary>
internal sealed record Ladder(Placement First, ImmutableArray<Branch> Arms, double SourceOhms, double LoadOhms)
{
    public IEnumerable<LcPart> Parts => Arms.SelectMany(arm => arm.Parts());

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
    public Ladder Substitute(Func<LcPart, int, Branch> replace)
    {
        int index = -1;
        Branch ReplaceNext(LcPart part)
        {
            index++;
            return replace(part, index);
        }

        return this with
        {
            Arms = [.. Arms.Select(arm => arm.Substitute(ReplaceNext))],
        };
    }

    /// <summary>This ladder with other values, in the order of <see cref="Parts"/>.</summary>
    public Ladder With(double[] values) => Substitute((part, i) => part with { Value = values[i] });

    /// <summary>The places in <see cref="Parts"/> of some parts.</summary>
    public int[] IndicesOf(Func<LcPart, bool> isWanted) =>
        [.. Parts.Index().Where(part => isWanted(part.Item)).Select(part => part.Index)];

    /// <summary>This ladder seen from its load.</summary>
    public Ladder Reversed() => new(PlacementOf(Arms.Length - 1), [.. Arms.Reverse()], LoadOhms, SourceOhms);

    public Placement PlacementOf(int arm)
    {
        Placement second = First == Placement.Shunt ? Placement.Series : Placement.Shunt;
        return arm % 2 == 0 ? First : second;
    }

    /// <summary>The other ladder with the same response, for a prototype with a source of 1 ohm.</summary>
    public Ladder Dual() => new(PlacementOf(1), [.. Arms.Select(arm => arm.Dual())], SourceOhms, 1 / LoadOhms);

    /// <summary>This prototype moved to its band and to a source of <paramref name="sourceOhms"/>.</summary>
    public Ladder Denormalised(BandTransform transform, double sourceOhms)
    {
        IEnumerable<Branch> arms = Arms.Select(arm => arm.Substitute(part => MovedToBand(part, transform)))
            .Select(arm => arm.Substitute(part => ScaledToImpedance(part, sourceOhms)));
        return new Ladder(First, [.. arms], sourceOhms, LoadOhms * sourceOhms);
    }

    /// <summary>Putting 1/s for s swaps a part's kind; s + centre^2/s for s then resonates it at the centre.</summary>
    private static Branch MovedToBand(LcPart part, BandTransform transform)
    {
        double width = Math.Tau * transform.Width;
        double centre = Math.Tau * transform.Centre;
        LcPart moved = transform.Band.IsInverted()
            ? part.Opposite(1 / (part.Value * width))
            : new LcPart(part.Kind, part.Value / width);
        if (centre == 0)
        {
            return moved;
        }

        LcPart partner = moved.Opposite(1 / (moved.Value * centre * centre));
        return new Combination(InSeries: moved.Kind == PartKind.Inductor, moved, partner);
    }

    private static LcPart ScaledToImpedance(LcPart part, double ohms) =>
        new(part.Kind, part.Kind == PartKind.Inductor ? part.Value * ohms : part.Value / ohms);
}
