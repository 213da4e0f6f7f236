namespace FilterGen.Design.Digital;

/// <summary>
/// An FIR filter whose N taps are all equal: y[n] = Tap (x[n] + x[n-1] + ... + x[n-N+1]). At the angle w its amplitude
/// is Tap sin(N w / 2) / sin(w / 2), so nothing here takes longer for a longer one.
/// </summary>
internal sealed record Boxcar(int Length, double Tap, double SampleRate) : DigitalFilter(SampleRate)
{
    // The nulls and the crests between them are on the grid, with one more point beside each.
    private const int PointsPerLobe = 4;

    // The main lobe holds the passband, so it gets a finer grid.
    private const int PointsInMainLobe = 64;

    public override string Convention => "y[n] = h[0] x[n] + h[1] x[n-1] + h[2] x[n-2] + ...";

    public override int Order => Length - 1;

    /// <summary>The delay in samples.</summary>
    public double Centre => Order / 2.0;

    /// <summary>Frequencies in hertz that show every lobe.</summary>
    public ImmutableArray<double> MakeGrid()
    {
        IEnumerable<double> lobes = Enumerable
            .Range(0, PointsPerLobe * Length / 2)
            .Select(i => (double)i / PointsPerLobe);
        IEnumerable<double> mainLobe = Enumerable.Range(0, PointsInMainLobe).Select(i => (double)i / PointsInMainLobe);
        return [.. lobes.Union(mainLobe).Order().Select(lobe => lobe * SampleRate / Length), SampleRate / 2];
    }

    public Fir ToFir() => new([.. Enumerable.Repeat(Tap, Length)], SampleRate);

    public override Boxcar Scaled(double gain) => this with { Tap = Tap * gain };

    public override double SumImpulseMagnitudes() => Length * Math.Abs(Tap);

    public override ResponsePoint At(double hertz)
    {
        double cycles = hertz / SampleRate;
        double amplitude =
            Tap * (cycles == 0 ? Length : double.SinPi(hertz * Length / SampleRate) / double.SinPi(cycles));
        double turns = (amplitude < 0 ? 0.5 : 0) - (cycles * Centre % 1);
        return new(hertz, 20 * Math.Log10(Math.Abs(amplitude)), Math.Tau * turns, Centre / SampleRate);
    }

    /// <summary>
    /// The sum is that of the inputs since the ring last wrapped, plus what is left of those before. Neither part ever
    /// has an input subtracted, so no rounding error outlives the input that caused it.
    /// </summary>
    public override Func<double, double> Start()
    {
        double[] ring = new double[Length + 1];
        double newer = 0;
        int place = 0;
        return input =>
        {
            ring[place] = input;
            newer += input;
            place++;
            double output = Tap * (newer + ring[place]);
            if (place == Length)
            {
                ReplaceBySumsToEnd(ring);
                newer = 0;
                place = 0;
            }

            return output;
        };
    }

    private static void ReplaceBySumsToEnd(double[] values)
    {
        for (int k = values.Length - 2; k >= 0; k--)
        {
            values[k] += values[k + 1];
        }
    }
}
