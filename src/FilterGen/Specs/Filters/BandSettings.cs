using FilterGen.Design.Masks;

namespace FilterGen.Specs.Filters;

/// <summary>What the keys that place a filter's bands say. A key that is absent or wrong is null.</summary>
internal sealed record BandSettings(
    Band? Band,
    double? Ripple,
    double? Attenuation,
    ImmutableArray<double>? Passband,
    ImmutableArray<double>? Stopband,
    ImmutableArray<double>? Cutoff
)
{
    /// <summary>The mask; null unless all its keys are there.</summary>
    public Mask? Mask
    {
        get
        {
            if (Band is not { } band || Passband is not { } passband || Stopband is not { } stopband)
            {
                return null;
            }

            return Ripple is { } ripple && Attenuation is { } attenuation
                ? new(band, passband, stopband, ripple, attenuation)
                : null;
        }
    }
}
