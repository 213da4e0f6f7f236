namespace FilterGen.Tests.Export;

/// <summary>Filters to export, in the shorthand of <see cref="Spec"/>.</summary>
internal static class Filters
{
    public const string Resonant = "family = 'biquad'; band = 'lowpass'; sample_rate = 10000; cutoff = 100; q = 1";
    public const string Ninth =
        "family = 'elliptic'; sample_rate = 48000; order = 9; passband = 6000; ripple = 0.1; attenuation = 80";
    public const string Pulse =
        "family = 'butterworth'; band = 'bandpass'; sample_rate = 100; order = 4; cutoff = [0.5, 10]";
    public const string Low = "family = 'butterworth'; sample_rate = 48000; order = 2; cutoff = 50";
    public const string Peak =
        "family = 'biquad'; band = 'peak'; sample_rate = 48000; cutoff = 3000; q = 1; boost = 18";
    public const string AllPass = "family = 'biquad'; band = 'allpass'; sample_rate = 48000; cutoff = 3000; q = 1";
    public const string Loud =
        "family = 'butterworth'; band = 'highpass'; sample_rate = 48000; order = 6; cutoff = 6000; gain = 20";
    public const string Faint = "family = 'butterworth'; sample_rate = 48000; order = 6; cutoff = 8000; gain = -80";

    public const string FirMask =
        "sample_rate = 48000; passband = 3400; stopband = 6400; ripple = 0.5; attenuation = 50";
    public const string DeepMask =
        "sample_rate = 48000; passband = 3400; stopband = 6400; ripple = 0.1; attenuation = 120";
    public const string Fir = "family = 'equiripple'; " + FirMask;
    public const string DeepFir = "family = 'kaiser'; " + DeepMask;
    public const string Taps = "family = 'imported'; sample_rate = 48000; coefficients = ";
    public const string Lopsided = Taps + "[0.5, 0.3, -0.2, 0.1, 0.05]";
}
