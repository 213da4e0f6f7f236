using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using MathNet.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>A digital filter as sections in series, behind a delay line if there is one.</summary>
internal sealed record Cascade(ImmutableArray<Section> Sections, double SampleRate) : DigitalFilter(SampleRate)
{
    // The impulse response is summed over this many time constants of the slowest pole, or up to the limit.
    private const double SummedTimeConstants = 30;
    private const int MaxSummedSamples = 1 << 21;

    public override string Convention => Section.Convention;

    public override int Order => Sections.Sum(section => section.IsFirstOrder ? 1 : 2);

    /// <inheritdoc cref="Section.Poles"/>
    public IEnumerable<Complex> Poles => Sections.SelectMany(section => section.Poles);

    /// <inheritdoc cref="Section.Zeros"/>
    public IEnumerable<Complex> Zeros => Sections.SelectMany(section => section.Zeros);

    /// <summary>The magnitude of the slowest pole.</summary>
    public double PoleRadius => Sections.Max(section => section.PoleRadius);

    public bool IsStable => Sections.All(section => section.IsStable);

    public override ImmutableArray<double> OwnGrid => FrequencyGrid.AroundDigital(Poles, Zeros, SampleRate);

    /// <summary>This cascade with its last section times a gain.</summary>
    public override Cascade Scaled(double gain) =>
        this with
        {
            Sections = Sections.SetItem(Sections.Length - 1, Sections[^1].Scaled(gain)),
        };

    public override double SumImpulseMagnitudes()
    {
        double ringing = SummedTimeConstants / (1 - PoleRadius);
        int count = (int)Math.Min(ringing + Order + 1, MaxSummedSamples);
        Cascade undelayed = this with { Delay = 0 };
        return undelayed.TimeResponse(Excitation.Impulse, count).Sum(point => Math.Abs(point.Value));
    }

    public override double CountSamplesToDecay(double share) =>
        Delay + Order + (Math.Log(share) / Math.Log(PoleRadius));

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
        double delayLineTurns = Delay * hertz / SampleRate % 1;
        return new ResponsePoint(
            hertz,
            log.Real * 20 / Constants.Ln10,
            log.Imaginary - (Math.Tau * delayLineTurns),
            delay / SampleRate
        );
    }

    /// <summary>
    /// Each section works in powers of z - 1 or z + 1, whichever is nearer its poles: a plain direct form would be
    /// noisier at low cut-offs than the 32-bit datapaths it is used to check.
    /// </summary>
    public override Func<double, double> Start()
    {
        DeltaSection[] sections = [.. Sections.Select(DeltaSection.Of)];
        var states = new (double First, double Second)[sections.Length];
        var line = new DelayLine<double>(Delay + 1);
        return input =>
        {
            double x = Delay == 0 ? input : line.Push(input)[^1];
            for (int i = 0; i < sections.Length; i++)
            {
                ref readonly DeltaSection section = ref sections[i];
                (double first, double second) = states[i];
                double y = (section.B0 * x) + first;
                first = (section.Pivot * first) + (second + (section.B1 * x) - (section.A1 * y));
                second = (section.Pivot * second) + ((section.B2 * x) - (section.A2 * y));
                states[i] = Math.Abs(first) + Math.Abs(second) < MinState ? default : (first, second);
                x = y;
            }

            return x;
        };
    }

    /// <summary>
    /// A section as (B0 d^2 + B1 d + B2) / (d^2 + A1 d + A2), with d = z - Pivot and a pivot of 1 or -1.
    /// </summary>
    private readonly struct DeltaSection(Section section, double pivot)
    {
        public readonly double Pivot = pivot;
        public readonly double B0 = section.B0;
        public readonly double B1 = section.B1 + (2 * pivot * section.B0);
        public readonly double B2 = section.B0 + (pivot * section.B1) + section.B2;
        public readonly double A1 = section.A1 + (2 * pivot);
        public readonly double A2 = 1 + (pivot * section.A1) + section.A2;

        public static DeltaSection Of(Section section) => new(section, pivot: section.A1 < 0 ? 1 : -1);
    }
}
