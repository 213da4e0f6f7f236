using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Rational;

/// <summary>A filter given by the roots of its H(s): the user's own, or a <see cref="StandardCurve"/>.</summary>
/// <param name="Family">As a specification spells it.</param>
/// <param name="Title">The name in a headline.</param>
/// <param name="Transfer">The analog filter.</param>
/// <param name="SampleRate">In hertz; null for a filter that is only analog.</param>
/// <param name="GainDb">What the digital filter has beyond the analog one.</param>
internal sealed record RationalFilter(
    string Family,
    string Title,
    TransferFunction Transfer,
    double? SampleRate,
    double GainDb
) : FilterRequest(SampleRate, GainDb)
{
    public const string Name = "analog";
    public const double DefaultToleranceDb = 0.1;

    // Smaller errors are rounding, which differs between machines.
    private const double MinShownDb = 1e-6;

    public AnalogMapping Mapping { get; init; }

    public double ToleranceDb { get; init; } = DefaultToleranceDb;

    public override string FamilyKey => Family;

    public override string? BandKey => null;

    public override Mask? Mask => null;

    public override bool HasAnalogForm => true;

    /// <summary>An error against the analog curve in words, with where it was measured.</summary>
    public static string Describe(double errorDb, AnalogCurve curve) => $"within {Shown(errorDb)} of {Scope(curve)}";

    public override IDesign Design() =>
        SampleRate is { } rate
            ? DiscretizedDesign.Discretize(new AnalogCurve(Transfer, rate, GainDb), Mapping, ToleranceDb)
            : Transfer;

    public override TransferFunction DesignAnalog() => Transfer;

    public override string Headline(IDesign design)
    {
        string size = Invariant($"order {Transfer.Order}");
        if (design is DigitalDesign digital)
        {
            string method = Mapping == AnalogMapping.Fit ? "fitted at" : "bilinear transform of";
            size = Invariant($"{method} order {digital.Coefficients.Order}");
        }

        return DesignText.Headline($"{Title}, {size}", design.SampleRate, design.GainDb);
    }

    public override IEnumerable<Fact> Facts(IDesign design) =>
        design is DiscretizedDesign digital ? FactsAsBuilt(digital, digital) : [UnityFact()];

    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built)
    {
        AnalogCurve curve = ((DiscretizedDesign)design).Curve;
        double errorDb = curve.MeasureErrorDb(built.Coefficients);
        yield return UnityFact();
        yield return DesignText.PeakGain(built);
        if (Mapping == AnalogMapping.Fit)
        {
            yield return new("Fit", Describe(errorDb, curve));
        }
        else
        {
            string reach = Quantity.WithUnit(curve.FindReachHz(built.Coefficients, ToleranceDb), "Hz", digits: 3);
            yield return new(
                "Model accuracy",
                $"within {Quantity.Decibels(ToleranceDb)} of the analog gain up to {reach}"
            );
            yield return new("Model error", $"as much as {Shown(errorDb)} from {Scope(curve)}");
        }
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) =>
        ("tolerance", "Raise the tolerance.");

    private static string Shown(double errorDb) => $"{Quantity.Rounded(Math.Max(errorDb, MinShownDb), 3)} dB";

    private static string Scope(AnalogCurve curve)
    {
        bool reachesFloor = curve.FindLowestDb() <= curve.FloorDb;
        string floor = reachesFloor ? $", where that is above {Quantity.Decibels(curve.FloorDb)}" : "";
        return $"the analog gain up to {Quantity.Hertz(curve.Band.High)}{floor}";
    }

    private Fact UnityFact()
    {
        string place = double.IsFinite(Transfer.UnityHz) ? Quantity.Hertz(Transfer.UnityHz) : "high frequencies";
        return new("Reference", $"the analog gain is 0 dB at {place}");
    }
}
