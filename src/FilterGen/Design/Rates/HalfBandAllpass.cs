using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Design.Rates;

/// <summary>
/// A recursive half-band low-pass made of two all-pass branches: H(z) = Gain (A0(z^2) + z^-1 A1(z^2)) / 2. Each A is a
/// product of sections (a + z^-1) / (1 + a z^-1), so beside a change of rate by 2, both run at the lower rate.
/// </summary>
/// <param name="Coefficients">Each a, ascending, between 0 and 1. A0 and A1 take them in turn.</param>
/// <param name="Gain">The gain at 0 Hz.</param>
/// <param name="SampleRate">The higher rate.</param>
internal sealed record HalfBandAllpass(ImmutableArray<double> Coefficients, double Gain, double SampleRate)
    : DigitalFilter(SampleRate)
{
    public override string Convention => ToCascade().Convention;

    public override int Order => (2 * Coefficients.Length) + 1;

    public override ImmutableArray<DigitalFilter> Parts => [ToCascade()];

    /// <summary>The coefficients of A0 or of A1.</summary>
    public ImmutableArray<double> Branch(int index) => [.. Coefficients.Where((_, k) => k % 2 == index)];

    public override HalfBandAllpass Scaled(double gain) => this with { Gain = Gain * gain };

    /// <summary>The poles lie at a radius of the square root of each coefficient.</summary>
    public override double CountSamplesToDecay(double share) =>
        (2 * Order) + (2 * Math.Log(share) / Math.Log(Coefficients.Max()));

    public override double SumImpulseMagnitudes() =>
        TimeResponse(Responses.Excitation.Impulse, (int)CountSamplesToDecay(1e-12)).Sum(point => Math.Abs(point.Value));

    /// <summary>The mean of two unit phasors has the mean of their delays.</summary>
    public override ResponsePoint At(double hertz)
    {
        Complex delay = Sums.Turn(hertz / SampleRate);
        Complex twoDelays = delay * delay;
        Span<Complex> branches = [1, delay];
        double samples = 1;
        for (int k = 0; k < Coefficients.Length; k++)
        {
            double a = Coefficients[k];
            Complex denominator = 1 + (a * twoDelays);
            branches[k % 2] *= (a + twoDelays) / denominator;
            samples += 2 * (1 - (a * a)) / (denominator * Complex.Conjugate(denominator)).Real;
        }

        Complex gain = Gain * (branches[0] + branches[1]) / 2;
        return new(hertz, 20 * Math.Log10(gain.Magnitude), gain.Phase, samples / 2 / SampleRate);
    }

    public override Func<double, double> Start()
    {
        Func<double, double> first = new Cascade(Sections(0), SampleRate).Start();
        Func<double, double> second = new Cascade(Sections(1), SampleRate).Start();
        return input => Gain * (first(input) + second(input)) / 2;
    }

    /// <summary>The same filter as sections in series, for tools that know no other form.</summary>
    public Cascade ToCascade() => new AllpassPair(Sections(0), Sections(1), Sign: 1).ToCascade(SampleRate, Gain / 2);

    /// <summary>A branch at the higher rate, with its delay.</summary>
    private ImmutableArray<Section> Sections(int index)
    {
        IEnumerable<Section> allpasses = Branch(index).Select(a => new Section(a, 0, 1, 0, a));
        return index == 0 ? [.. allpasses] : [.. allpasses, new Section(0, 1, 0, 0, 0)];
    }
}
