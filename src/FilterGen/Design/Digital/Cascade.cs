using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using MathNet.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>A digital filter as sections in series, behind a delay line if there is one.</summary>
internal sealed record Cascade(ImmutableArray<Section> Sections, double SampleRate) : DigitalFilter(SampleRate)
{
    public override string Convention => Section.Convention;

    public Cascade Scaled(double gain) =>
        this with
        {
            Sections = Sections.SetItem(Sections.Length - 1, Sections[^1].Scaled(gain)),
        };

    public override int Order => Sections.Sum(section => section.IsFirstOrder ? 1 : 2);

    public override ImmutableArray<double> OwnGrid =>
        FrequencyGrid.AroundDigital(
            Sections.SelectMany(section => section.Poles),
            Sections.SelectMany(section => section.Zeros),
            SampleRate
        );

    public override ResponsePoint At(double hertz)
    {
        var product = new ScaledProduct();
        double delay = Delay;
        foreach (Section section in Sections)
        {
            (Complex gain, double samples) = section.At(hertz / SampleRate);
            product.Multiply(gain);
            delay += samples;
        }

        Complex log = product.Log;
        return new ResponsePoint(
            hertz,
            log.Real * 20 / Constants.Ln10,
            log.Imaginary - (Math.Tau * (Delay * hertz / SampleRate % 1)),
            delay / SampleRate
        );
    }

    /// <summary>
    /// Each section works in powers of z - 1 or z + 1, whichever is nearer its poles: a plain direct form would be
    /// noisier at low cut-offs than the 32-bit datapaths it is used to check.
    /// </summary>
    public override Func<double, double> Start()
    {
        var stages = Sections
            .Select(s =>
            {
                double pivot = s.A1 < 0 ? 1 : -1;
                return (
                    Pivot: pivot,
                    s.B0,
                    B1: s.B1 + (2 * pivot * s.B0),
                    B2: s.B0 + (pivot * s.B1) + s.B2,
                    A1: s.A1 + (2 * pivot),
                    A2: 1 + (pivot * s.A1) + s.A2
                );
            })
            .ToArray();
        var states = new (double First, double Second)[stages.Length];
        var line = new DelayLine<double>(Delay + 1);
        return x =>
        {
            x = Delay == 0 ? x : line.Push(x)[^1];
            for (int i = 0; i < stages.Length; i++)
            {
                (var stage, (double first, double second)) = (stages[i], states[i]);
                double y = (stage.B0 * x) + first;
                first = (stage.Pivot * first) + (second + (stage.B1 * x) - (stage.A1 * y));
                second = (stage.Pivot * second) + ((stage.B2 * x) - (stage.A2 * y));

                // Subnormal numbers would make silence many times slower.
                states[i] = Math.Abs(first) + Math.Abs(second) < 1e-280 ? default : (first, second);
                x = y;
            }

            return x;
        };
    }
}
