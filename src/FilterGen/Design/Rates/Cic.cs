using FilterGen.Design.Digital;

namespace FilterGen.Design.Rates;

/// <summary>
/// A cascaded integrator-comb filter, which is Count moving averages of one Length in series:
/// H(z) = Gain ((1 - z^-Length) / (Length (1 - z^-1)))^Count. Length is the factor by which the rate changes.
/// </summary>
internal sealed record Cic(int Count, int Length, double Gain, double SampleRate) : DigitalFilter(SampleRate)
{
    public override string Convention => Mean.Convention;

    public override int Order => Count * (Length - 1);

    public override ImmutableArray<DigitalFilter> Parts => [.. Enumerable.Repeat(Mean, Count - 1), Mean.Scaled(Gain)];

    private Boxcar Mean => new(Length, 1.0 / Length, SampleRate);

    public override Cic Scaled(double gain) => this with { Gain = Gain * gain };

    public override double SumImpulseMagnitudes() => Math.Abs(Gain);

    public override ResponsePoint At(double hertz)
    {
        ResponsePoint one = Mean.At(hertz);
        return new(
            hertz,
            (Count * one.MagnitudeDb) + (20 * Math.Log10(Gain)),
            Count * double.DegreesToRadians(one.PhaseDegrees),
            Count * one.GroupDelaySeconds
        );
    }

    public override Func<double, double> Start() => Series.Of(Parts).Start();

    /// <inheritdoc cref="Boxcar.MakeGrid"/>
    public ImmutableArray<double> MakeGrid() => Mean.MakeGrid();
}
