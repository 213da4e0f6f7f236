using System.Numerics;
using FilterGen.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>A filter without feedback: y[n] is the sum of Taps[k] x[n-k].</summary>
internal sealed record Fir(ImmutableArray<double> Taps, double SampleRate) : DigitalFilter(SampleRate)
{
    // The response of more symmetric taps than this is read from a table.
    private const int MaxSummedTaps = 1024;

    /// <summary>The taps. They cannot be changed by <c>with</c>, which would leave the symmetry stale.</summary>
    public ImmutableArray<double> Taps { get; } = Taps;

    public override string Convention => "y[n] = h[0] x[n] + h[1] x[n-1] + h[2] x[n-2] + ...";

    public override int Order => Taps.Length - 1;

    /// <summary>1 if the taps read the same backwards, -1 if they do so with the opposite sign, else 0.</summary>
    public int Symmetry { get; } = SymmetryOf(Taps);

    /// <summary>The delay of a linear-phase filter, in samples.</summary>
    public double Centre => (Taps.Length - 1) / 2.0;

    /// <summary>k h[k], whose transform over that of the taps gives the group delay.</summary>
    private double[] Moments => field ??= [.. Taps.Select((tap, k) => tap * k)];

    private AmplitudeTable Table => field ??= new(Taps);

    /// <inheritdoc cref="Symmetry"/>
    public static int SymmetryOf<T>(ImmutableArray<T> taps)
        where T : INumber<T>
    {
        IEnumerable<(T Tap, T Mirror)> pairs = taps.Zip(taps.Reverse());
        if (pairs.All(pair => pair.Tap == pair.Mirror))
        {
            return 1;
        }

        return pairs.All(pair => pair.Tap == -pair.Mirror) ? -1 : 0;
    }

    /// <summary>
    /// The real function A in the response of linear-phase taps, at <paramref name="cycles"/> of the sample rate.
    /// Without their delay, symmetric taps have the gain A, and antisymmetric ones j A.
    /// </summary>
    public static double Amplitude(ReadOnlySpan<double> taps, double cycles, int symmetry = 1)
    {
        // The upper half is enough, and its phases are the smallest.
        int half = taps.Length / 2;
        Complex upper = Sums.Fourier(taps[half..], cycles);
        (double sin, double cos) = double.SinCosPi(cycles);
        return (symmetry > 0, taps.Length % 2 == 1) switch
        {
            (true, true) => (2 * upper.Real) - taps[half],
            (true, false) => 2 * ((upper.Real * cos) + (upper.Imaginary * sin)),
            (false, true) => 2 * upper.Imaginary,
            (false, false) => 2 * ((upper.Imaginary * cos) - (upper.Real * sin)),
        };
    }

    /// <summary>
    /// The least M for which every M-th tap from the centre is zero, as in a Nyquist filter; null where no M is like
    /// that.
    /// </summary>
    public int? FindZeroSpacing()
    {
        int half = Taps.Length / 2;
        bool IsSpacing(int step) => Enumerable.Range(1, half / step).All(count => Taps[half + (count * step)] == 0);

        return Symmetry == 0 || Taps.Length % 2 == 0
            ? null
            : Enumerable.Range(2, Math.Max(half - 1, 0)).Where(IsSpacing).Cast<int?>().FirstOrDefault();
    }

    public override Fir Scaled(double gain) => new([.. Taps.Select(tap => tap * gain)], SampleRate);

    public override double SumImpulseMagnitudes() => Taps.Sum(Math.Abs);

    public override ResponsePoint At(double hertz)
    {
        double cycles = hertz / SampleRate;
        if (Symmetry != 0)
        {
            bool usesTable = Symmetry > 0 && Taps.Length > MaxSummedTaps && cycles is >= 0 and <= 0.5;
            double amplitude = usesTable ? Table.At(cycles) : Amplitude(Taps.AsSpan(), cycles, Symmetry);
            double turns = (amplitude < 0 ? 0.5 : 0) + (Symmetry < 0 ? 0.25 : 0) - (cycles * Centre % 1);
            return new ResponsePoint(
                hertz,
                20 * Math.Log10(Math.Abs(amplitude)),
                Math.Tau * turns,
                Centre / SampleRate
            );
        }

        Complex gain = Sums.Fourier(Taps.AsSpan(), cycles);
        double delay = gain == 0 ? Centre : (Sums.Fourier(Moments, cycles) / gain).Real;
        return new ResponsePoint(hertz, 20 * Math.Log10(gain.Magnitude), gain.Phase, delay / SampleRate);
    }

    public override Func<double, double> Start()
    {
        var line = new DelayLine<double>(Taps.Length);
        return x => Sums.Dot(Taps.AsSpan(), line.Push(x));
    }
}
