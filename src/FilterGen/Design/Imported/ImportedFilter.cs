using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Imported;

/// <summary>Another tool's coefficients, with a mask to check them against if the specification has one.</summary>
/// <param name="Key">The key that gave them.</param>
/// <param name="GivenMask">Null for none.</param>
/// <param name="RateHz">In hertz.</param>
/// <param name="GainDb">Scales the filter, mask and all.</param>
internal abstract record ImportedFilter(string Key, Mask? GivenMask, double RateHz, double GainDb)
    : DirectFilter(RateHz, GainDb)
{
    public const string Name = "imported";

    private const int MaxCorners = 4;

    public override string FamilyKey => Name;

    public override Mask? Mask => GivenMask;

    public override string? BandKey => Mask?.Band.Key();

    public override IEnumerable<Fact> Facts(IDesign design)
    {
        var direct = (DirectDesign)design;
        ImmutableArray<double> corners = direct.Crossings(direct.PeakDb - LossLevels.ToDecibels(LossLevels.HalfPower));
        List<Fact> facts = [.. DesignText.Facts(Mask), DesignText.PeakGain(direct)];
        if (corners.Length is > 0 and <= MaxCorners)
        {
            facts.Add(new("Half-power cutoff", $"{DesignText.Frequencies(corners)} (3.0103 dB under the peak)"));
        }

        return direct.Coefficients is Fir fir ? facts.Append(DesignText.Delay(fir)) : facts;
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) =>
        (Key, "Relax the mask a little, or design the filter with some margin.");

    public override void RequireMask(IDesign design)
    {
        if (Fit(design) is { IsMet: false } fit)
        {
            throw new CannotMeetException(
                Key,
                $"this filter does not meet the mask: {fit}",
                "Check sample_rate and band, relax the mask, or design the filter again."
            );
        }
    }
}

internal sealed record ImportedTaps(
    ImmutableArray<double> Taps,
    string Key,
    Mask? GivenMask,
    double RateHz,
    double GainDb
) : ImportedFilter(Key, GivenMask, RateHz, GainDb)
{
    // Other tools compute each half of a symmetric filter on its own, and so leave them a few roundings apart.
    private const double Rounding = 1e-13;

    public override bool IsFir => true;

    protected override string Title(DigitalDesign design) => $"Imported FIR, {Quantity.Count(Taps.Length, "tap")}";

    public override DirectDesign Design()
    {
        double noise = Rounding * Taps.Max(Math.Abs);
        int sign = new[] { 1, -1 }.FirstOrDefault(s =>
            Taps.Zip(Taps.Reverse()).All(pair => Math.Abs(pair.First - (s * pair.Second)) <= noise)
        );
        ImmutableArray<double> even =
            sign == 0 ? Taps : [.. Taps.Zip(Taps.Reverse(), (tap, mirror) => (tap + (sign * mirror)) / 2)];
        return DirectDesign.Of(new Fir(even, RateHz), GainDb, [.. Mask?.PassEdges ?? [], .. Mask?.StopEdges ?? []]);
    }
}

internal sealed record ImportedSections(Factors Factors, string Key, Mask? GivenMask, double RateHz, double GainDb)
    : ImportedFilter(Key, GivenMask, RateHz, GainDb)
{
    protected override string Title(DigitalDesign design) => Invariant($"Imported IIR, order {Factors.Order}");

    public override DirectDesign Design()
    {
        (Cascade cascade, ImmutableArray<double> grid) = (
            Factors with
            {
                Gain = Factors.Gain * Math.Pow(10, GainDb / 20),
            }
        ).ToCascade(RateHz);
        return cascade.Sections.All(section => section.IsStable)
            ? new DirectDesign(cascade, GainDb, grid)
            : throw CannotMeetException.PoleOnTheCircle(Quantity.Hertz(RateHz));
    }
}
