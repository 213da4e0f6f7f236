using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Equalisers;

/// <summary>The shapes of the Audio EQ Cookbook.</summary>
internal enum BiquadKind
{
    Lowpass,
    Highpass,
    Bandpass,
    Notch,
    Allpass,
    Peak,
    Lowshelf,
    Highshelf,
}

/// <summary>
/// An equaliser section of Bristow-Johnson's Audio EQ Cookbook: the bilinear transform of a ratio of two quadratics in
/// s, prewarped so that s = j falls on the natural frequency. The band-pass is the one that peaks at 0 dB.
/// </summary>
internal sealed record Biquad(BiquadKind Kind, double NaturalHz, double Q, double BoostDb, double RateHz, double GainDb)
    : DirectFilter(RateHz, GainDb)
{
    public const string Name = "biquad";

    public override string FamilyKey => Name;

    public override string BandKey => Kind.ToString().ToLowerInvariant();

    public override Mask? Mask => null;

    public static bool HasBoost(BiquadKind kind) =>
        kind is BiquadKind.Peak or BiquadKind.Lowshelf or BiquadKind.Highshelf;

    /// <summary>Whether the shape has an edge on each side of its natural frequency.</summary>
    public static bool HasBandwidth(BiquadKind kind) =>
        kind is BiquadKind.Bandpass or BiquadKind.Notch or BiquadKind.Allpass or BiquadKind.Peak;

    /// <summary>
    /// The Q that puts those edges a bandwidth B apart in the digital filter. The analog edges are 1 / Q apart and
    /// their product is 1, so after warping, sin(2 pi f0 / fs) / (2 Q) = tan(pi B / fs).
    /// </summary>
    public static double QForBandwidth(double naturalHz, double bandwidthHz, double rateHz) =>
        double.SinPi(2 * naturalHz / rateHz) / (2 * double.TanPi(bandwidthHz / rateHz));

    public override IEnumerable<Fact> Facts(IDesign design) => Facts((DirectDesign)design, NaturalHz, Q, BoostDb);

    /// <summary>
    /// Undoes the bilinear transform of the rounded poles, and reads the boost off the rounded response.
    /// </summary>
    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built)
    {
        // The analog poles have the natural frequency w, on the warped axis.
        (double a1, double a2) = Denominator((Cascade)built.Coefficients);
        double w = Math.Sqrt((1 + a1 + a2) / (1 - a1 + a2));
        double poleQ = Math.Sqrt((1 + a1 + a2) * (1 - a1 + a2)) / (2 * (1 - a2));
        double Hertz(double warped) => double.AtanPi(warped) * built.SampleRate;

        double boostHz = Kind switch
        {
            BiquadKind.Lowshelf => 0,
            BiquadKind.Highshelf => built.SampleRate / 2,
            _ => Hertz(w),
        };
        double builtBoostDb = HasBoost(Kind) ? built.At(boostHz).MagnitudeDb - built.GainDb : 0;
        double a = CookbookAmplitude(builtBoostDb);
        (double hertz, double builtQ) = Kind switch
        {
            BiquadKind.Notch => (NullHz(built), poleQ),
            BiquadKind.Peak => (Hertz(w), poleQ / a),
            BiquadKind.Lowshelf => (Hertz(w * Math.Sqrt(a)), poleQ),
            BiquadKind.Highshelf => (Hertz(w / Math.Sqrt(a)), poleQ),
            _ => (Hertz(w), poleQ),
        };
        return Facts(built, hertz, builtQ, builtBoostDb);
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) => ("q", "Lower q.");

    public override DirectDesign Design()
    {
        double w = double.TanPi(NaturalHz / RateHz);
        (Quadratic numerator, Quadratic denominator) = AnalogSection();
        Section section = Section
            .FromRow([.. numerator.Bilinear(w), .. denominator.Bilinear(w)])
            .Scaled(Math.Pow(10, GainDb / 20));
        if (!section.IsStable)
        {
            throw CannotMeetException.PoleOnTheCircle(Quantity.Hertz(RateHz));
        }

        var cascade = new Cascade([section], RateHz);
        return new DirectDesign(cascade, GainDb, cascade.OwnGrid);
    }

    protected override string Title(DigitalDesign design) =>
        "Biquad " + BandKey.Replace("pass", "-pass").Replace("shelf", " shelf");

    /// <summary>The cookbook's A: the square root of the boost as a ratio.</summary>
    private static double CookbookAmplitude(double boostDb) => Math.Pow(10, boostDb / 40);

    /// <summary>
    /// The denominator of the whole cascade. A structure may split the two poles between sections, or add a section for
    /// the gain.
    /// </summary>
    private static (double A1, double A2) Denominator(Cascade cascade)
    {
        double a1 = 0;
        double a2 = 0;
        foreach (Section section in cascade.Sections)
        {
            a2 = a2 + section.A2 + (a1 * section.A1);
            a1 += section.A1;
        }

        return (a1, a2);
    }

    private static double NullHz(DirectDesign built) =>
        ScalarSearch.Peaks(hertz => -built.At(hertz).MagnitudeDb, built.Grid).MaxBy(peak => peak.Value).At;

    private (Quadratic Numerator, Quadratic Denominator) AnalogSection()
    {
        double a = CookbookAmplitude(BoostDb);
        double shelf = Math.Sqrt(a) / Q;
        var resonance = new Quadratic(1, 1 / Q, 1);
        return Kind switch
        {
            BiquadKind.Lowpass => (new(0, 0, 1), resonance),
            BiquadKind.Highpass => (new(1, 0, 0), resonance),
            BiquadKind.Bandpass => (new(0, 1 / Q, 0), resonance),
            BiquadKind.Notch => (new(1, 0, 1), resonance),
            BiquadKind.Allpass => (new(1, -1 / Q, 1), resonance),
            BiquadKind.Peak => (new(1, a / Q, 1), new(1, 1 / (a * Q), 1)),
            BiquadKind.Lowshelf => (new(a, a * shelf, a * a), new(a, shelf, 1)),
            BiquadKind.Highshelf => (new(a * a, a * shelf, a), new(1, shelf, a)),
        };
    }

    private IEnumerable<Fact> Facts(DirectDesign design, double hertz, double quality, double boost)
    {
        yield return new("Natural frequency", Quantity.Hertz(hertz));
        yield return new("Q", Quantity.Rounded(quality, 6));
        if (HasBoost(Kind))
        {
            yield return new("Boost", Quantity.Decibels(boost));
        }
        else if (Kind != BiquadKind.Allpass)
        {
            double halfPowerDb = design.GainDb - LossLevels.ToDecibels(LossLevels.HalfPower);
            yield return new("Half-power cutoff", DesignText.Frequencies(design.Crossings(halfPowerDb)));
        }
    }

    /// <summary>S2 s^2 + S1 s + S0.</summary>
    private readonly record struct Quadratic(double S2, double S1, double S0)
    {
        /// <summary>The coefficients of 1, 1/z and 1/z^2 that s = (z - 1) / (w (z + 1)) gives.</summary>
        public double[] Bilinear(double w) =>
            [S2 + (S1 * w) + (S0 * w * w), 2 * ((S0 * w * w) - S2), S2 - (S1 * w) + (S0 * w * w)];
    }
}
