using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Fractional;

/// <summary>How far a digital model lies from the analog circuit that it stands for.</summary>
/// <param name="ToleranceDb">What <paramref name="Kept"/> is judged by.</param>
/// <param name="Kept">The widest band over which the two agree; null for none.</param>
/// <param name="Band">The fit's band, or all that is shown of the digital model.</param>
/// <param name="Worst">Over that.</param>
internal sealed record ModelError(double ToleranceDb, FrequencyRange? Kept, FrequencyRange Band, Deviation Worst)
{
    public IEnumerable<Fact> Facts =>
        [
            new(
                "Model accuracy",
                $"within {Deviation.Allowed(ToleranceDb)} of the analog response "
                    + $"{(Kept is { } kept ? ReferenceResponse.Describe(kept) : "nowhere")}"
            ),
            new("Model error", $"up to {Worst} {ReferenceResponse.Describe(Band)}"),
        ];

    public static ModelError Of(SampledResponse digital, ExactResponse analog, FrequencyRange? band, double toleranceDb)
    {
        Complex Model(double hertz) => digital.Gain(hertz) / Math.Pow(10, digital.GainDb / 20);
        var whole = new ReferenceResponse(analog, digital.View with { Low = 0 });
        return new(
            toleranceDb,
            whole.Keeps(Model, null, toleranceDb),
            band ?? digital.View,
            new ReferenceResponse(analog, band ?? digital.View).Measure(Model)
        );
    }
}
