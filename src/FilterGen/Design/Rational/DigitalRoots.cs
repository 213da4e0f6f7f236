using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Rational;

/// <summary>Zeros and poles in the z plane, as <see cref="Factors"/> keeps them, without a gain.</summary>
internal sealed record DigitalRoots(ImmutableArray<Complex> Zeros, ImmutableArray<Complex> Poles)
{
    public static DigitalRoots operator *(DigitalRoots a, DigitalRoots b) =>
        new([.. a.Zeros, .. b.Zeros], [.. a.Poles, .. b.Poles]);

    /// <summary>Sections with the sign that an analog filter has at low frequencies, and a given gain.</summary>
    /// <param name="curve">The analog filter.</param>
    /// <param name="hertz">Where the gain is given.</param>
    /// <param name="levelDb">The gain there.</param>
    public Cascade ToCascade(AnalogCurve curve, double hertz, double levelDb)
    {
        // A plain gain still needs a section to hold it.
        int order = Math.Max(Math.Max(Roots.Count(Zeros), Roots.Count(Poles)), 1);
        Complex[] Padded(ImmutableArray<Complex> roots) =>
            [.. roots, .. Enumerable.Repeat(Complex.Zero, order - Roots.Count(roots))];

        var paired = new Cascade([.. SectionArranger.Pair(Padded(Poles), Padded(Zeros))], curve.SampleRate);
        if (!paired.IsStable)
        {
            throw BeyondDoubles(curve);
        }

        double[] cycles = [.. paired.OwnGrid.Select(point => point / curve.SampleRate)];
        Cascade arranged = paired with { Sections = [.. SectionArranger.Arrange(paired.Sections, cycles)] };
        double gain = Math.Pow(10, (levelDb - arranged.At(hertz).MagnitudeDb) / 20);
        if (!double.IsNormal(gain))
        {
            throw BeyondDoubles(curve);
        }

        // The factor of a real zero is negative at DC if it lies right of s = 0, or of z = 1.
        int negativeFactors =
            curve.Analog.Zeros.Count(zero => zero.IsReal() && zero.Real > 0)
            + Zeros.Count(zero => zero.IsReal() && zero.Real > 1 && zero != Factors.Delay);
        return arranged.Scaled(int.IsOddInteger(negativeFactors) ? -gain : gain);
    }

    public static CannotMeetException BeyondDoubles(AnalogCurve curve) =>
        new(
            "sample_rate",
            $"at {Quantity.Hertz(curve.SampleRate)}, sections in double precision cannot hold this filter's "
                + "slowest or sharpest roots",
            "Lower the sample rate, or move those roots further from the frequency axis."
        );
}
