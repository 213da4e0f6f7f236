using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// Chamberlin's state-variable filter, with one of its two rates, f, a power of two. A prime marks a state's next
/// value.
/// <code>
/// high   = x - low - Q band
/// change = G high
/// y      = LowMix low + BandMix band + HighMix high + ChangeMix change
/// band'  = band + change
/// low'   = low + f band'
/// </code>
/// In the terms of <see cref="Differences"/>, Tuning = f G and Damping = G Q. The strongest of the three signals has a
/// weight of 1 in y. At first order there is no band, and low' = low + change. A pivot of -1 negates each new state.
/// </summary>
internal sealed class StateVariableSection : SectionLayout
{
    private readonly Differences _ideal;
    private readonly double _f;

    /// <param name="section">The section to lay out.</param>
    /// <param name="stateShift">Each bit halves f, and so doubles the band state.</param>
    public StateVariableSection(Section section, int stateShift)
    {
        _ideal = Differences.Of(Monic(section));
        _f = _ideal.IsFirstOrder ? 1 : Math.ScaleB(1, Math.Min(Math.ILogB(Math.Sqrt(_ideal.Tuning)) - stateShift, 0));
        IdealMultipliers = MultipliersFor(_ideal, _f).ToList();
    }

    public override SectionForm Form => SectionForm.StateVariable;

    public override ImmutableArray<double> IdealMultipliers { get; }

    /// <summary>ChangeMix gives a zero opposite the pivot. Far from the poles, that is deep in the stopband.</summary>
    public override OptionalTerm? OptionalTerm =>
        new(Multipliers.ChangeMixIndex, Effect: _ideal.IsFirstOrder || _ideal.Low == 0 ? 1 : _ideal.Tuning / 4);

    public override PreciseSection SectionOf(ImmutableArray<double> multipliers)
    {
        var m = Multipliers.From(multipliers);
        DoubleDouble g = m.G;
        return _ideal.SectionWith(
            high: (g * m.ChangeMix) + m.HighMix,
            band: g * m.BandMix,
            low: g * _f * m.LowMix,
            damping: g * m.Q,
            tuning: g * _f
        );
    }

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> multipliers)
    {
        var m = Multipliers.From(multipliers);
        int pivot = _ideal.Pivot;
        Signal low = writer.State("low");

        // At first order every weight of band is zero, so any signal can stand for it.
        Signal band = _ideal.IsFirstOrder ? low : writer.State("band");
        Signal high = writer.Value("high", (x, 1), (low, -1), (band, -m.Q));

        // The product G high needs a value of its own only if the output uses it too.
        bool isChangeShared = m.ChangeMix != 0;
        Signal change = isChangeShared ? writer.Value("change", (high, m.G)) : high;
        double changeWeight = isChangeShared ? 1 : m.G;

        Signal y = writer.Output((low, m.LowMix), (band, m.BandMix), (high, m.HighMix), (change, m.ChangeMix));
        if (_ideal.IsFirstOrder)
        {
            writer.Feed(low, (low, pivot), (change, pivot * changeWeight));
            return y;
        }

        Signal nextBand = writer.Value("slope", (band, pivot), (change, pivot * changeWeight));
        writer.Feed(low, (low, pivot), (nextBand, _f));
        writer.Feed(band, (nextBand, 1));
        return y;
    }

    private static Multipliers MultipliersFor(Differences ideal, double f)
    {
        double g = ideal.Tuning / f;
        var poles = new Multipliers(g, Q: ideal.Damping / g);

        // A zero opposite the pivot takes a share of change, a product that the state needs anyway. That keeps the zero
        // exact.
        return ideal switch
        {
            { IsFirstOrder: true, High: 1, Low: 2 } => poles with { LowMix = 1, ChangeMix = 0.5 },
            { IsFirstOrder: false, High: 1, Band: 0, Low: 4 } => poles with { LowMix = 1, ChangeMix = f / 4 },
            { IsFirstOrder: false, High: 1, Band: 2, Low: 0 } => poles with { BandMix = 1, ChangeMix = 0.5 },
            _ => WithNormalisedMix(poles, high: ideal.High, band: ideal.Band / g, low: ideal.Low / ideal.Tuning),
        };
    }

    private static Multipliers WithNormalisedMix(Multipliers poles, double high, double band, double low)
    {
        double strongest = new[] { high, band, low }.MaxBy(Math.Abs);
        return poles with { HighMix = high / strongest, BandMix = band / strongest, LowMix = low / strongest };
    }

    /// <summary>The multipliers of the equations.</summary>
    private readonly record struct Multipliers(
        double G,
        double Q,
        double HighMix = 0,
        double BandMix = 0,
        double LowMix = 0,
        double ChangeMix = 0
    )
    {
        public const int ChangeMixIndex = 5;

        public static Multipliers From(ImmutableArray<double> list) =>
            new(list[0], list[1], list[2], list[3], list[4], list[ChangeMixIndex]);

        public ImmutableArray<double> ToList() => [G, Q, HighMix, BandMix, LowMix, ChangeMix];
    }
}
