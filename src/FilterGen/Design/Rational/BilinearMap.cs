using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Rational;

/// <summary>
/// The substitution s = 2 fs (z - 1) / (z + 1), with no prewarping. The analog gain and phase at f appear at
/// (fs / pi) atan(pi f / fs).
/// </summary>
internal static class BilinearMap
{
    /// <summary>The sections of a proper filter, scaled to keep its 0 dB frequency if that lies in the band.</summary>
    public static Cascade Apply(AnalogCurve curve)
    {
        TransferFunction analog = curve.Analog;
        Complex ToZ(Complex rootHz)
        {
            Complex root = rootHz * Math.PI / curve.SampleRate;
            return root == 1 ? Factors.Delay : Roots.Upper((1 + root) / (1 - root));
        }

        var roots = new DigitalRoots(
            [.. analog.Zeros.Select(ToZ), .. Enumerable.Repeat(-Complex.One, analog.ZerosAtInfinity)],
            [.. analog.Poles.Select(ToZ)]
        );

        double anchorHz = curve.FindAnchorHz();
        double imageHz = double.AtanPi(Math.PI * anchorHz / curve.SampleRate) * curve.SampleRate;
        return roots.ToCascade(curve, anchorHz == analog.UnityHz ? anchorHz : imageHz, curve.MagnitudeDb(anchorHz));
    }
}
