using FilterGen.Design.Masks;

namespace FilterGen.Design.Fractional;

/// <summary>What a specification says of an <see cref="IrrationalFilter"/> beside its formula.</summary>
/// <param name="SampleRate">In hertz.</param>
/// <param name="GainDb">Scales the digital filter.</param>
/// <param name="Taps">How many weights to keep.</param>
/// <param name="Band">Over which to fit.</param>
/// <param name="ToleranceDb">Null where the specification gives none.</param>
internal sealed record IrrationalOptions(
    double? SampleRate,
    double GainDb,
    int? Taps,
    FrequencyRange? Band,
    double? ToleranceDb
)
{
    /// <summary>The digital targets' tightest tolerance, which stands in for the filter's own.</summary>
    public double? TargetToleranceDb { get; init; }
}
