using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Equalisers;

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

    protected override string Title(DigitalDesign design) =>
        "Biquad " + BandKey.Replace("pass", "-pass").Replace("shelf", " shelf");

    public static bool HasBoost(BiquadKind kind) =>
        kind is BiquadKind.Peak or BiquadKind.Lowshelf or BiquadKind.Highshelf;

    public override IEnumerable<Fact> Facts(IDesign design) => Facts((DirectDesign)design, NaturalHz, Q, BoostDb);

    /// <summary>
    /// Undoes the bilinear transform of the rounded poles, and reads the boost off the rounded response.
    /// </summary>
    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built)
    {
        // A structure may split the two poles between sections, or add a section for the gain.
        (double a1, double a2) = ((Cascade)built.Coefficients).Sections.Aggregate(
            (A1: 0.0, A2: 0.0),
            (product, section) => (product.A1 + section.A1, product.A2 + section.A2 + (product.A1 * section.A1))
        );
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
        double a = Math.Pow(10, builtBoostDb / 40);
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
        double a = Math.Pow(10, BoostDb / 40),
            shelf = Math.Sqrt(a) / Q,
            w = double.TanPi(NaturalHz / RateHz);

        // The coefficients of s^2, s and 1.
        (double[] Top, double[] Bottom) analog = Kind switch
        {
            BiquadKind.Lowpass => ([0, 0, 1], [1, 1 / Q, 1]),
            BiquadKind.Highpass => ([1, 0, 0], [1, 1 / Q, 1]),
            BiquadKind.Bandpass => ([0, 1 / Q, 0], [1, 1 / Q, 1]),
            BiquadKind.Notch => ([1, 0, 1], [1, 1 / Q, 1]),
            BiquadKind.Allpass => ([1, -1 / Q, 1], [1, 1 / Q, 1]),
            BiquadKind.Peak => ([1, a / Q, 1], [1, 1 / (a * Q), 1]),
            BiquadKind.Lowshelf => ([a, a * shelf, a * a], [a, shelf, 1]),
            _ => ([a * a, a * shelf, a], [1, shelf, a]),
        };
        double[] Bilinear(double[] c) =>
            [c[0] + (c[1] * w) + (c[2] * w * w), 2 * ((c[2] * w * w) - c[0]), c[0] - (c[1] * w) + (c[2] * w * w)];

        Section section = Section
            .FromRow([.. Bilinear(analog.Top), .. Bilinear(analog.Bottom)])
            .Scaled(Math.Pow(10, GainDb / 20));
        return section.IsStable
            ? new DirectDesign(
                new Cascade([section], RateHz),
                GainDb,
                FrequencyGrid.AroundDigital(section.Poles, section.Zeros, RateHz)
            )
            : throw CannotMeetException.PoleOnTheCircle(Quantity.Hertz(RateHz));
    }

    private static double NullHz(DirectDesign built) =>
        Search.Peaks(hertz => -built.At(hertz).MagnitudeDb, built.Grid).MaxBy(peak => peak.Value).At;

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
}
