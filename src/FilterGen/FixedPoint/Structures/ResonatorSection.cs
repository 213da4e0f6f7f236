using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// The second-order all-pass with a section's poles, as the input less twice a state-variable band-pass. A prime marks
/// a state's next value.
/// <code>
/// notch = x - band
/// high  = notch - 2^k low
/// band' = band + Damping high
/// low'  = low + Rate band'
/// y     = notch - band'
/// </code>
/// In the terms of <see cref="Differences"/>, Tuning = 2^k Rate Damping. It is an all-pass however those are rounded,
/// and has an addition fewer than <see cref="WaveSection"/>. A pivot of -1 negates each new state.
/// </summary>
internal sealed class ResonatorSection : SectionLayout
{
    private readonly Differences _ideal;

    // The factor 2^k, which keeps Rate under one half.
    private readonly double _lowWeight;

    public ResonatorSection(Section section)
    {
        _ideal = Differences.Of(section);
        double ratio = _ideal.Tuning / _ideal.Damping;
        _lowWeight = Math.ScaleB(1, Math.Max(Math.ILogB(ratio) + 2, 0));
        IdealMultipliers = new Multipliers(_ideal.Damping, Rate: ratio / _lowWeight).ToList();
    }

    public override SectionForm Form => SectionForm.Resonator;

    public override ImmutableArray<double> IdealMultipliers { get; }

    /// <summary>A damping over one half would cost the addition that this form saves.</summary>
    public static bool Suits(Section section) => !section.IsFirstOrder && section.A2 >= 0.5;

    public override PreciseSection SectionOf(ImmutableArray<double> multipliers)
    {
        var m = Multipliers.From(multipliers);
        DoubleDouble tuning = (DoubleDouble)m.Damping * m.Rate * _lowWeight;
        PreciseSection poles = _ideal.SectionWith(high: 0, band: 0, low: 0, m.Damping, tuning);
        return PreciseSection.Allpass(poles.A1, poles.A2);
    }

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> multipliers)
    {
        var m = Multipliers.From(multipliers);
        int pivot = _ideal.Pivot;
        Signal low = writer.State("low");
        Signal band = writer.State("band");
        Signal notch = writer.Value("notch", (x, 1), (band, -1));
        Signal high = writer.Value("high", (notch, 1), (low, -_lowWeight));
        Signal nextBand = writer.Value("slope", (band, pivot), (high, pivot * m.Damping));
        writer.Feed(low, (low, pivot), (nextBand, m.Rate));
        writer.Feed(band, (nextBand, 1));
        return writer.Output((notch, 1), (nextBand, -pivot));
    }

    /// <summary>The multipliers of the equations.</summary>
    private readonly record struct Multipliers(double Damping, double Rate)
    {
        public static Multipliers From(ImmutableArray<double> list) => new(list[0], list[1]);

        public ImmutableArray<double> ToList() => [Damping, Rate];
    }
}
