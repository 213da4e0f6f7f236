using FilterGen.Design.Digital;

namespace FilterGen.Design.Taps;

/// <summary>
/// One of the four kinds of linear-phase filter, at one length. Its <see cref="Fir.Amplitude"/> is
/// A(f) = Q(f) P(cos 2 pi f), with f in cycles a sample. P is any polynomial with one coefficient for each free tap,
/// and Q holds the nulls that the kind must have:
/// <code>
///                 odd length     even length
/// symmetric       1              cos(pi f)
/// antisymmetric   sin(2 pi f)    sin(pi f)
/// </code>
/// </summary>
/// <param name="Length">The number of taps.</param>
/// <param name="Symmetry">1 for symmetric taps, and -1 for antisymmetric ones.</param>
/// <param name="IsSlope">Whether limits apply to A(f) / (2 pi f), as a differentiator's do, and not to A(f).</param>
internal readonly record struct TapForm(int Length, int Symmetry = 1, bool IsSlope = false)
{
    public const int MinLength = 2;

    /// <summary>The centre tap of an antisymmetric filter is zero, and so is not free.</summary>
    public int FreeTaps => Symmetry > 0 ? (Length + 1) / 2 : Length / 2;

    public double Q(double cycles) =>
        (Symmetry > 0, Length % 2 == 1) switch
        {
            (true, true) => 1,
            (true, false) => double.CosPi(cycles),
            (false, true) => double.SinPi(2 * cycles),
            (false, false) => double.SinPi(cycles),
        };

    /// <summary>Q in the terms of the limits.</summary>
    public double RelativeQ(double cycles) => Q(cycles) / Trend(cycles);

    /// <summary>The amplitude of some taps in the terms of the limits.</summary>
    public double RelativeAmplitude(ReadOnlySpan<double> taps, double cycles) =>
        Fir.Amplitude(taps, cycles, Symmetry) / Trend(cycles);

    private double Trend(double cycles) => IsSlope ? Math.Tau * cycles : 1;
}
