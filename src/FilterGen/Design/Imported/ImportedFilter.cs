using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Imported;

/// <summary>Another tool's coefficients, with a mask to check them against if the specification has one.</summary>
/// <param name="key">The key that gave them.</param>
/// <param name="mask">Null for none.</param>
/// <param name="sampleRate">In hertz.</param>
/// <param name="gainDb">Scales the filter, mask and all.</param>
internal abstract class ImportedFilter(string key, Mask? mask, double sampleRate, double gainDb)
    : DirectFilter(sampleRate, gainDb)
{
    public const string Name = "imported";

    private const int MaxCorners = 4;

    public override string FamilyKey => Name;

    public override string? BandKey => mask?.Band.Key();

    public override Mask? Mask => mask;

    public override IEnumerable<Fact> Facts(IDesign design)
    {
        var direct = (DirectDesign)design;
        ImmutableArray<double> corners = direct.Crossings(direct.PeakDb - LossLevels.ToDecibels(LossLevels.HalfPower));
        List<Fact> facts = [.. DesignText.Facts(mask), DesignText.PeakGain(direct)];
        if (corners.Length is > 0 and <= MaxCorners)
        {
            facts.Add(new("Half-power cutoff", $"{DesignText.Frequencies(corners)} (3.0103 dB under the peak)"));
        }

        return direct.Coefficients is Fir fir ? facts.Append(DesignText.Delay(fir)) : facts;
    }

    public override (string Key, string Remedy) MoreMargin() =>
        (key, "Relax the mask a little, or design the filter with some margin.");

    public override void RequireMask(IDesign design)
    {
        if (Fit(design) is { IsMet: false } fit)
        {
            throw new CannotMeetException(
                key,
                $"this filter does not meet the mask: {fit}",
                "Check sample_rate and band, relax the mask, or design the filter again."
            );
        }
    }
}

internal sealed class ImportedTaps(
    ImmutableArray<double> taps,
    string key,
    Mask? mask,
    double sampleRate,
    double gainDb
) : ImportedFilter(key, mask, sampleRate, gainDb)
{
    // Other tools compute each half of a symmetric filter on its own, and so leave them a few roundings apart.
    private const double Rounding = 1e-13;

    protected override string Title => $"Imported FIR, {Quantity.Count(taps.Length, "tap")}";

    protected override DirectDesign Design(double sampleRate, double gainDb)
    {
        double noise = Rounding * taps.Max(Math.Abs);
        int sign = new[] { 1, -1 }.FirstOrDefault(s =>
            taps.Zip(taps.Reverse()).All(pair => Math.Abs(pair.First - (s * pair.Second)) <= noise)
        );
        ImmutableArray<double> even =
            sign == 0 ? taps : [.. taps.Zip(taps.Reverse(), (tap, mirror) => (tap + (sign * mirror)) / 2)];
        return DirectDesign.Of(new Fir(even, sampleRate), gainDb, [.. Mask?.PassEdges ?? [], .. Mask?.StopEdges ?? []]);
    }
}

internal sealed class ImportedSections(Factors factors, string key, Mask? mask, double sampleRate, double gainDb)
    : ImportedFilter(key, mask, sampleRate, gainDb)
{
    protected override string Title => Invariant($"Imported IIR, order {factors.Order}");

    protected override DirectDesign Design(double sampleRate, double gainDb)
    {
        (Cascade cascade, ImmutableArray<double> grid) = (
            factors with
            {
                Gain = factors.Gain * Math.Pow(10, gainDb / 20),
            }
        ).ToCascade(sampleRate);
        return cascade.Sections.All(section => section.IsStable)
            ? new DirectDesign(cascade, gainDb, grid)
            : throw CannotMeetException.PoleOnTheCircle(Quantity.Hertz(sampleRate));
    }
}
