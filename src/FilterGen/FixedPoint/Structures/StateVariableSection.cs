using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// Chamberlin's state-variable filter, with one of its two rates a power of two, f:
/// high = x - low - q band, band' = band + g high, low' = low + f band'.
/// In the terms of <see cref="Differences"/>, Tuning = f g and Damping = g q, and the output mixes the three signals,
/// the strongest with a weight of 1. At first order there is no band, and low' = low + g high. A pivot of -1 negates
/// each new state.
/// </summary>
internal sealed class StateVariableSection : SectionLayout
{
    private readonly Differences _ideal;
    private readonly double _f;

    public StateVariableSection(Section section, int stretch)
    {
        _ideal = Differences.Of(Monic(section));
        _f = _ideal.IsFirstOrder ? 1 : Math.ScaleB(1, Math.Min(Math.ILogB(Math.Sqrt(_ideal.Tuning)) - stretch, 0));
        double g = _ideal.Tuning / _f;

        // A zero opposite the pivot needs a share of g high, the product that the state takes anyway. That keeps the
        // zero exact.
        (double Share, double[] Mix) output = _ideal switch
        {
            { IsFirstOrder: true, High: 1, Low: 2 } => (0.5, [0, 0, 1]),
            { IsFirstOrder: false, High: 1, Band: 0, Low: 4 } => (_f / 4, [0, 0, 1]),
            { IsFirstOrder: false, High: 1, Band: 2, Low: 0 } => (0.5, [0, 1, 0]),
            _ => (0, [_ideal.High, _ideal.Band / g, _ideal.Low / _ideal.Tuning]),
        };
        Ideal =
        [
            g,
            _ideal.Damping / g,
            .. output.Mix.Select(weight => weight / output.Mix.MaxBy(Math.Abs)),
            output.Share,
        ];
    }

    public override SectionForm Form => SectionForm.StateVariable;

    public override ImmutableArray<double> Ideal { get; }

    /// <summary>Far from the poles, that zero is deep in the stopband.</summary>
    public override (int Index, double Effect)? Dispensable =>
        (5, _ideal.IsFirstOrder || _ideal.Low == 0 ? 1 : _ideal.Tuning / 4);

    public override ExactSection Linear(ImmutableArray<double> c)
    {
        DoubleDouble g = c[0];
        return _ideal.With((g * c[5]) + c[2], g * c[3], g * _f * c[4], g * c[1], g * _f);
    }

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> c)
    {
        (double g, double q, int pivot) = (c[0], c[1], _ideal.Pivot);
        Signal low = writer.State("low"),
            band = _ideal.IsFirstOrder ? low : writer.State("band"),
            high = writer.Value("high", (x, 1), (low, -1), (band, -q));
        (Signal change, double rate) = c[5] == 0 ? (high, g) : (writer.Value("change", (high, g)), 1);
        Signal y = writer.Output((low, c[4]), (band, c[3]), (high, c[2]), (change, c[5]));
        if (_ideal.IsFirstOrder)
        {
            writer.Feed(low, (low, pivot), (change, pivot * rate));
            return y;
        }

        Signal slope = writer.Value("slope", (band, pivot), (change, pivot * rate));
        writer.Feed(low, (low, pivot), (slope, _f));
        writer.Feed(band, (slope, 1));
        return y;
    }
}
