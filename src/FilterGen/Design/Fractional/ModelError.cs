using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Fractional;

/// <summary>How far a digital model lies from the analog circuit that it stands for.</summary>
/// <param name="ToleranceDb">What <paramref name="Kept"/> is judged by.</param>
/// <param name="Kept">The widest band over which the two agree; null for none.</param>
/// <param name="Band">The fit's band, or all that is shown of the digital model.</param>
/// <param name="Worst">The greatest error over <paramref name="Band"/>.</param>
internal sealed record ModelError(double ToleranceDb, FrequencyRange? Kept, FrequencyRange Band, Deviation Worst)
{
    public IEnumerable<Fact> Facts
    {
        get
        {
            string where = Kept is { } kept ? ReferenceResponse.Describe(kept) : "nowhere";
            return
            [
                new("Model accuracy", $"within {Deviation.Allowed(ToleranceDb)} of the analog response {where}"),
                new("Model error", $"up to {Worst} {ReferenceResponse.Describe(Band)}"),
            ];
        }
    }

    public static ModelError Measure(
        SampledResponse digital,
        ExactResponse analog,
        FrequencyRange? fitBand,
        double toleranceDb
    )
    {
        Complex Model(double hertz) => digital.Gain(hertz) / Math.Pow(10, digital.GainDb / 20);

        ReferenceResponse fromDc = ReferenceResponse.Sample(analog, digital.View with { Low = 0 });
        FrequencyRange? kept = fromDc.WidestBandWithin(toleranceDb, Model);
        FrequencyRange band = fitBand ?? digital.View;
        return new(toleranceDb, kept, band, ReferenceResponse.Sample(analog, band).Measure(Model));
    }
}
