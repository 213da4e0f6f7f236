using FilterGen.Design.Digital;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// The delta form, in the terms of <see cref="Differences"/>, with its second state k bits finer than its first:
/// y = High x + sa, sb' = sb + 2^k (Low x - Tuning y), sa' = sa + sb' / 2^k + Band x - Damping y.
/// Taking the new sb makes Band zero wherever the zeros are on the unit circle. A pivot of -1 negates each new state.
/// </summary>
internal sealed class DeltaSection : SectionLayout
{
    private readonly Differences _ideal;
    private readonly double _step;

    public DeltaSection(Section section, int stretch)
    {
        _ideal = Differences.Of(Monic(section).Scaled(Math.ScaleB(1, GainExponent(section))));

        // About how much of the signal the first state gains in a sample.
        double rate = Math.Max(
            Math.Sqrt(Math.Max(_ideal.Tuning, Math.Abs(_ideal.Low))),
            Math.Max(_ideal.Damping, Math.Abs(_ideal.Band))
        );
        _step = _ideal.IsFirstOrder ? 1 : Math.ScaleB(1, Math.Min(Math.ILogB(rate) + 1 - stretch, 0));
    }

    public override SectionForm Form => SectionForm.Delta;

    public override ImmutableArray<double> Ideal =>
        [_ideal.High, _ideal.Band, _ideal.Low / _step, _ideal.Damping, _ideal.Tuning / _step];

    public override ExactSection Linear(ImmutableArray<double> c) =>
        _ideal.With(c[0], c[1], c[2] * _step, c[3], c[4] * _step);

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> c)
    {
        (double high, double band, double low, double damping, double tuning, int pivot) = (
            c[0],
            c[1],
            c[2],
            c[3],
            c[4],
            _ideal.Pivot
        );
        Signal first = writer.State("s", "a"),
            second = _ideal.IsFirstOrder ? first : writer.State("s", "b"),
            y = writer.Output((first, 1), (x, high));
        (Signal, double)[] summed = [(second, pivot), (x, pivot * low), (y, -pivot * tuning)];
        if (_ideal.IsFirstOrder)
        {
            writer.Feed(first, summed);
            return y;
        }

        Signal slope = writer.Value("slope", summed);
        writer.Feed(first, (first, pivot), (slope, _step), (x, pivot * band), (y, -pivot * damping));
        writer.Feed(second, (slope, 1));
        return y;
    }
}
