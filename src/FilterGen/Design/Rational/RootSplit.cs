using System.Numerics;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Rational;

/// <summary>
/// Sorts an analog filter's roots for a fit. Here a root r and a frequency f are in cycles a sample, and the digital
/// image of r is exp(2 pi r).
/// </summary>
/// <remarks>
/// Sharp roots, and those that set the phase of an all-pass, are kept at their images. The ratio of such a root's
/// analog factor to its digital one is |d / (exp(d) - 1)| with d = 2 pi (r - j f), which is smooth however sharp the
/// root. So what remains to be fitted has no narrow feature and no null.
/// </remarks>
internal sealed class RootSplit
{
    // A root is sharp if it lies nearer than this to the frequency axis.
    private const double SharpWithin = 0.01;

    // Above this, a resonance would merge with its own alias, so only its flank inside the band is followed.
    private const double HighestResonance = 0.48;
    private const double Nyquist = 0.5;

    // A pole and a zero this near to each other's mirror image, relative to their size, make an all-pass.
    private const double MirrorTolerance = 1e-9;

    private readonly Side _zeros;
    private readonly Side _poles;

    public RootSplit(TransferFunction analog, double sampleRate)
    {
        Complex[] zeros = [.. analog.Zeros.Select(zero => zero / sampleRate)];
        Complex[] poles = [.. analog.Poles.Select(pole => pole / sampleRate)];
        bool IsNull(Complex zero) => zero.Real == 0 && zero.Imaginary < Nyquist;
        bool IsSharpOrUnstable(Complex root) => HasImage(root) && root.Real > -SharpWithin;
        bool IsInAllpass(Complex pole) =>
            HasImage(pole)
            && zeros.Any(zero => (zero + Complex.Conjugate(pole)).Magnitude <= MirrorTolerance * pole.Magnitude);

        _zeros = new Side(zeros, zero => IsNull(zero) || IsSharpOrUnstable(zero));
        _poles = new Side(poles, pole => IsInAllpass(pole) || IsSharpOrUnstable(pole));
    }

    /// <summary>The images that the fit must not move.</summary>
    public DigitalRoots Kept => new(Images(_zeros.Kept), Images(_poles.Kept));

    /// <summary>The images of the other roots that have one, from which a fit starts.</summary>
    public DigitalRoots Movable => new(Images(_zeros.Rest.Where(HasImage)), Images(_poles.Rest.Where(HasImage)));

    /// <summary>The logarithm of the analog gain over that of the <see cref="Kept"/> roots, less a constant.</summary>
    public double LogRemainder(double cycles) => _zeros.LogRemainder(cycles) - _poles.LogRemainder(cycles);

    private static bool HasImage(Complex root) => root.Magnitude < Nyquist && root.Imaginary < HighestResonance;

    private static ImmutableArray<Complex> Images(IEnumerable<Complex> roots) =>
        [.. roots.Select(root => Complex.Exp(Math.Tau * root))];

    /// <summary>The zeros, or the poles.</summary>
    private sealed class Side(Complex[] roots, Func<Complex, bool> isKept)
    {
        // A null or a resonance that is not followed counts as no nearer than this, so that it cannot rule the fit.
        private const double MinDistance = SharpWithin / 2;

        public Complex[] Kept { get; } = [.. roots.Where(isKept)];

        public Complex[] Rest { get; } = [.. roots.Where(root => !isKept(root))];

        public double LogRemainder(double cycles)
        {
            var s = new Complex(0, cycles);
            return Roots.WithConjugates(Kept).Sum(root => LogAnalogOverDigital(Math.Tau * (root - s)))
                + Roots.WithConjugates(Rest).Sum(root => Math.Log(Math.Max((root - s).Magnitude, MinDistance)));
        }

        /// <summary>|exp(d) - 1| is 2 |sinh(d / 2)| times a constant, and that form does not cancel near 0.</summary>
        private static double LogAnalogOverDigital(Complex d)
        {
            double digital = 2 * double.Hypot(Math.Sinh(d.Real / 2), Math.Sin(d.Imaginary / 2));
            return digital == 0 ? 0 : Math.Log(d.Magnitude / digital);
        }
    }
}
