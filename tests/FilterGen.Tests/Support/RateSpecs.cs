namespace FilterGen.Tests.Support;

/// <summary>Specifications that change the rate, in the shorthand of <see cref="Chains.Unrated"/>.</summary>
internal static class RateSpecs
{
    public const string Resampler =
        "family = 'resampler'; sample_rate = 48000; output_rate = 12000; "
        + "passband = 4000; ripple = 0.5; attenuation = 50";

    public const string Cic = "family = 'cic'; sample_rate = 48000; order = 3; decimate = 4";

    /// <summary>A low-pass that suits a lower rate of 6 kHz.</summary>
    public const string Fir = "family = 'equiripple'; passband = 2000; stopband = 4000; ripple = 0.5; attenuation = 50";

    public const string Elliptic =
        "family = 'elliptic'; passband = 2000; stopband = 4000; ripple = 0.5; attenuation = 50";
    public const string DcBlocker = "family = 'butterworth'; band = 'highpass'; order = 1; cutoff = 200";

    public const string Down = $"sample_rate = 18000; {Fir}; decimate = 3";
    public const string Up = $"sample_rate = 6000; {Fir}; interpolate = 3";
    public const string Rational = $"sample_rate = 9000; {Fir}; interpolate = 2; decimate = 3";
    public const string Recursive = $"sample_rate = 18000; {Elliptic}; decimate = 3";
    public const string Finite = $"{Cic} | {Fir}; decimate = 2";
    public const string Mixed = $"{Finite} | {DcBlocker}";

    /// <summary>Runs a command on some stages.</summary>
    public static Outcome RunOn(this Workspace work, string stages, string command, params string[] options) =>
        work.Run([command, work.Write("spec.toml", Chains.Unrated(stages)), .. options]);
}
