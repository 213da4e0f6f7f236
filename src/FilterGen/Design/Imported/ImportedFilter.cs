using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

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

    // A response that passes half power more often than this has no cutoff worth naming.
    private const int MaxCorners = 4;

    public override string FamilyKey => Name;

    public override Mask? Mask => GivenMask;

    public override string? BandKey => Mask?.Band.Key();

    public override IEnumerable<Fact> Facts(IDesign design)
    {
        var direct = (DirectDesign)design;
        ImmutableArray<double> corners = direct.Crossings(
            direct.FindPeakDb() - LossLevels.ToDecibels(LossLevels.HalfPower)
        );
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
