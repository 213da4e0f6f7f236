namespace FilterGen.Tests.Support;

/// <summary>Small stages at 44.1 kHz for chains in hardware, in <see cref="Spec"/>'s shorthand.</summary>
internal static class HardwareChains
{
    public const string Taps = "family = 'imported'; coefficients = [0, -0.11, 0.23, 0, 0.61, 0.37, -0.09, 0]";

    /// <summary>So few of its taps are not zero that merging it with another FIR stage would cost more.</summary>
    public const string Echo = "family = 'imported'; coefficients = [-0.5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -0.25]";
    public const string Highpass = "family = 'butterworth'; band = 'highpass'; order = 2; cutoff = 2000";

    private const double SampleRate = 44_100;

    public static string Average(int length) => Invariant($"family = 'moving-average'; taps = {length}");

    public static string Comb(int period, string band) =>
        Invariant($"family = 'comb'; band = '{band}'; cutoff = {SampleRate / period}; ")
        + Invariant($"bandwidth = {SampleRate / period / 10}");

    /// <summary>The text of a specification.</summary>
    /// <param name="stages">The keys of each stage, with " | " between two stages.</param>
    /// <param name="targets">Its further tables.</param>
    public static string Toml(string stages, string targets) =>
        Invariant($"[[filter]]; sample_rate = {SampleRate}; {stages}; {targets}; ")
            .Replace(" | ", "; [[filter]]; ")
            .Replace("; ", "\n");
}
