using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Prototypes;

/// <summary>
/// The substitution that turns a low-pass prototype into a filter of any band: the prototype's variable is
/// (s^2 + Centre^2) / (Width s), or the reciprocal of that for a high-pass or band-stop. Centre is zero for one edge.
/// Centre and Width are in hertz, or in the warped frequency of a digital design.
/// </summary>
internal sealed record BandTransform(Band Band, double Centre, double Width)
{
    /// <summary>The frequency that poles and zeros are divided by, to keep them near 1.</summary>
    public double Scale => Centre > 0 ? Centre : Width;

    /// <summary>Where the prototype's origin lands.</summary>
    public double PassbandCentre
    {
        get
        {
            if (!Band.IsInverted())
            {
                return Centre;
            }

            // A band-stop passes both DC and infinity; a high-pass only infinity.
            return Centre > 0 ? 0 : double.PositiveInfinity;
        }
    }

    /// <summary>The transform that puts the prototype's w = 1 on the given edges.</summary>
    public static BandTransform Through(Band band, IReadOnlyList<double> edges) =>
        edges.Count == 1 ? new(band, 0, edges[0]) : new(band, Math.Sqrt(edges[0] * edges[1]), edges[1] - edges[0]);

    /// <summary>Multiplies every prototype frequency by <paramref name="factor"/>.</summary>
    public BandTransform Stretched(double factor) =>
        this with
        {
            Width = Band.IsInverted() ? Width * factor : Width / factor,
        };

    public double ToPrototype(double frequency)
    {
        double w = Math.Abs(frequency - Centre) * (frequency + Centre) / (frequency * Width);
        return Band.IsInverted() ? 1 / w : w;
    }

    /// <summary>The one or two frequencies where the prototype's <paramref name="w"/> lands, ascending.</summary>
    public ImmutableArray<double> FromPrototype(double w)
    {
        double span = Band.IsInverted() ? Width / w : Width * w;
        double upper = (span / 2) + double.Hypot(span / 2, Centre);
        return Centre > 0 ? [Centre * Centre / upper, upper] : [span];
    }

    /// <summary>
    /// The roots, over <see cref="Scale"/>, that one root of the prototype becomes; see <see cref="Roots"/>.
    /// </summary>
    public ImmutableArray<Complex> MapRoot(Complex root)
    {
        Complex mapped = Band.IsInverted() ? 1 / root : root;
        if (Centre == 0)
        {
            return [Roots.Upper(mapped)];
        }

        // s^2 - 2 half s + 1 = 0. The larger root is free of cancellation, and the other is its reciprocal.
        Complex half = mapped * (Width / Centre / 2);
        Complex radical = Complex.Sqrt((half - 1) * (half + 1));
        Complex larger = (half + radical).Magnitude >= (half - radical).Magnitude ? half + radical : half - radical;
        bool areConjugates = root.IsReal() && !larger.IsReal();
        return areConjugates ? [Roots.Upper(larger)] : [Roots.Upper(larger), Roots.Upper(1 / larger)];
    }

    /// <summary>The finite zeros that one of the prototype's zeros at infinity becomes.</summary>
    public ImmutableArray<Complex> MapInfinity() =>
        Band switch
        {
            Band.Lowpass => [],
            Band.Bandstop => [Complex.ImaginaryOne],
            Band.Highpass or Band.Bandpass => [Complex.Zero],
        };
}
