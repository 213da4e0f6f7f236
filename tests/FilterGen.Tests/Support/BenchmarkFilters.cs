namespace FilterGen.Tests.Support;

/// <summary>
/// The six filters that costs and bounds are measured on: the keys of [filter], with semicolons for line breaks.
/// </summary>
internal static class BenchmarkFilters
{
    public static ImmutableSortedDictionary<string, string> All { get; } =
        new Dictionary<string, string>
        {
            ["voice"] =
                "family = 'elliptic'; sample_rate = 48000; passband = 3400; stopband = 4400; ripple = 0.5; "
                + "attenuation = 60",
            ["sensor"] = "family = 'butterworth'; sample_rate = 1000; order = 4; cutoff = 100",
            ["rumble"] = "family = 'butterworth'; band = 'highpass'; sample_rate = 48000; order = 2; cutoff = 20",
            ["slow"] = "family = 'butterworth'; sample_rate = 48000; order = 4; cutoff = 50",
            ["mains"] =
                "family = 'chebyshev2'; band = 'bandstop'; sample_rate = 1000; passband = [45, 55]; "
                + "stopband = [49, 51]; ripple = 1; attenuation = 40",
            ["fir"] =
                "family = 'equiripple'; sample_rate = 48000; passband = 6000; stopband = 8500; ripple = 0.2; "
                + "attenuation = 60",
        }.ToImmutableSortedDictionary(StringComparer.Ordinal);
}
