using FilterGen.Design.Digital;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// The delta form, in the terms of <see cref="Differences"/>. Its second state is k bits finer than its first, and a
/// prime marks a state's next value.
/// <code>
/// y   = High x + sa
/// sb' = sb + 2^k (Low x - Tuning y)
/// sa' = sa + sb' / 2^k + Band x - Damping y
/// </code>
/// At first order, sa' = sa + Low x - Tuning y. Taking the new sb makes Band zero wherever the zeros are on the unit
/// circle. A pivot of -1 negates each new state.
/// </summary>
internal sealed class DeltaSection : SectionLayout
{
    private readonly Differences _ideal;

    // The weight of the second state in the first, which is 2^-k.
    private readonly double _step;

    /// <param name="section">The section to lay out.</param>
    /// <param name="stateShift">Bits to add to k.</param>
    public DeltaSection(Section section, int stateShift)
    {
        // The gain becomes the nearest power of two, so that High is a shift. OutputGain makes up the rest.
        _ideal = Differences.Of(Monic(section).Scaled(Math.ScaleB(1, LeadExponent(section))));

        // The first state gains about this share of the signal in a sample. The step is the next power of two above it,
        // which keeps the two states of one size.
        double rate = Math.Max(
            Math.Sqrt(Math.Max(_ideal.Tuning, Math.Abs(_ideal.Low))),
            Math.Max(_ideal.Damping, Math.Abs(_ideal.Band))
        );
        _step = _ideal.IsFirstOrder ? 1 : Math.ScaleB(1, Math.Min(Math.ILogB(rate) + 1 - stateShift, 0));
        IdealMultipliers = new Multipliers(
            High: _ideal.High,
            Band: _ideal.Band,
            ScaledLow: _ideal.Low / _step,
            Damping: _ideal.Damping,
            ScaledTuning: _ideal.Tuning / _step
        ).ToList();
    }

    public override SectionForm Form => SectionForm.Delta;

    public override ImmutableArray<double> IdealMultipliers { get; }

    public override PreciseSection SectionOf(ImmutableArray<double> multipliers)
    {
        var m = Multipliers.From(multipliers);
        return _ideal.SectionWith(
            high: m.High,
            band: m.Band,
            low: m.ScaledLow * _step,
            damping: m.Damping,
            tuning: m.ScaledTuning * _step
        );
    }

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> multipliers)
    {
        var m = Multipliers.From(multipliers);
        return _ideal.IsFirstOrder ? WriteFirstOrder(writer, x, m) : WriteSecondOrder(writer, x, m);
    }

    private Signal WriteFirstOrder(SectionWriter writer, Signal x, Multipliers m)
    {
        int pivot = _ideal.Pivot;
        Signal sa = writer.State("s", "a");
        Signal y = writer.Output((sa, 1), (x, m.High));
        writer.Feed(sa, (sa, pivot), (x, pivot * m.ScaledLow), (y, -pivot * m.ScaledTuning));
        return y;
    }

    private Signal WriteSecondOrder(SectionWriter writer, Signal x, Multipliers m)
    {
        int pivot = _ideal.Pivot;
        Signal sa = writer.State("s", "a");
        Signal sb = writer.State("s", "b");
        Signal y = writer.Output((sa, 1), (x, m.High));
        Signal nextSb = writer.Value("slope", (sb, pivot), (x, pivot * m.ScaledLow), (y, -pivot * m.ScaledTuning));
        writer.Feed(sa, (sa, pivot), (nextSb, _step), (x, pivot * m.Band), (y, -pivot * m.Damping));
        writer.Feed(sb, (nextSb, 1));
        return y;
    }

    /// <summary>The multipliers of the equations. ScaledLow and ScaledTuning include the factor 2^k.</summary>
    private readonly record struct Multipliers(
        double High,
        double Band,
        double ScaledLow,
        double Damping,
        double ScaledTuning
    )
    {
        public static Multipliers From(ImmutableArray<double> list) => new(list[0], list[1], list[2], list[3], list[4]);

        public ImmutableArray<double> ToList() => [High, Band, ScaledLow, Damping, ScaledTuning];
    }
}
