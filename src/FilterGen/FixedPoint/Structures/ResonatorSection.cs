using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// The second-order all-pass with a section's poles, as the input less twice a state-variable band-pass:
/// notch = x - band, band' = band + Damping (notch - 2^k low), low' = low + r band', y = notch - band'. In the terms of
/// <see cref="Differences"/>, Tuning = 2^k r Damping. It is an all-pass however those are rounded, and has an addition
/// fewer than <see cref="WaveSection"/>. A pivot of -1 negates each new state.
/// </summary>
internal sealed class ResonatorSection : SectionLayout
{
    private readonly Differences _ideal;
    private readonly double _lift;

    public ResonatorSection(Section section)
    {
        _ideal = Differences.Of(section);
        _lift = Math.ScaleB(1, Math.Max(Math.ILogB(_ideal.Tuning / _ideal.Damping) + 2, 0));
        Ideal = [_ideal.Damping, _ideal.Tuning / _ideal.Damping / _lift];
    }

    public override SectionForm Form => SectionForm.Resonator;

    public override ImmutableArray<double> Ideal { get; }

    /// <summary>A damping over one half would cost the addition that this form saves.</summary>
    public static bool Suits(Section section) => !section.IsFirstOrder && section.A2 >= 0.5;

    public override ExactSection Linear(ImmutableArray<double> c) =>
        _ideal.With(0, 0, 0, c[0], (DoubleDouble)c[0] * c[1] * _lift) is var poles
            ? poles with
            {
                B0 = poles.A2,
                B1 = poles.A1,
                B2 = 1,
            }
            : default;

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> c)
    {
        int pivot = _ideal.Pivot;
        Signal low = writer.State("low"),
            band = writer.State("band"),
            notch = writer.Value("notch", (x, 1), (band, -1)),
            high = writer.Value("high", (notch, 1), (low, -_lift));
        Signal slope = writer.Value("slope", (band, pivot), (high, pivot * c[0]));
        writer.Feed(low, (low, pivot), (slope, c[1]));
        writer.Feed(band, (slope, 1));
        return writer.Output((notch, 1), (slope, -pivot));
    }
}
