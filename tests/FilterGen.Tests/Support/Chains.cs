using System.Numerics;
using System.Text.Json.Nodes;

namespace FilterGen.Tests.Support;

/// <summary>Chains in one line, with " | " between the stages, and what SciPy makes of them.</summary>
internal static class Chains
{
    public const double Rate = 1000;
    public const string Highpass = "family = 'butterworth'; band = 'highpass'; order = 3; cutoff = 5";
    public const string Lowpass = "family = 'butterworth'; order = 4; cutoff = 200";
    public const string Notches = "family = 'comb'; band = 'notch'; cutoff = 50; bandwidth = 2";
    public const string Peaks = "family = 'comb'; band = 'peak'; cutoff = 200; bandwidth = 20";
    public const string LongComb = "family = 'comb'; band = 'notch'; cutoff = 4; bandwidth = 0.5";
    public const string Mean = "family = 'moving-average'; taps = 7";
    public const string Taps = "family = 'imported'; coefficients = [0.5, 0.3, -0.1]";
    public const string Mixed = $"{Highpass} | {Notches} | {Taps} | {Mean} | {Lowpass}";

    private static readonly Dictionary<string, object> ForSciPy = new()
    {
        [Highpass] = Stage("butterworth", "highpass", 5, 3),
        [Lowpass] = Stage("butterworth", "lowpass", 200, 4),
        [Notches] = Stage("comb", "notch", 50, 2),
        [Peaks] = Stage("comb", "peak", 200, 20),
        [LongComb] = Stage("comb", "notch", 4, 0.5),
        [Mean] = Stage("moving-average", "", 0, 7),
        [Taps] = new { Family = "taps", Taps = new[] { 0.5, 0.3, -0.1 } },
    };

    public static double[] Hertz { get; } = [.. Enumerable.Range(0, 97).Select(i => 0.3 + (5.13 * i))];

    public static double[] Samples { get; } =
    [.. Enumerable.Range(0, 600).Select(n => (double)((n * n * 37 % 8001) - 4000))];

    /// <summary>The first stage gets the sample rate, on the second line.</summary>
    public static string Toml(string stages) => Unrated($"sample_rate = 1000; {stages}");

    public static string Unrated(string stages) =>
        string.Concat(stages.Split(" | ").Select(keys => $"[[filter]]\n{keys.Replace("; ", "\n")}\n"));

    /// <summary>A request to SciPy for its own design of some of the stages above.</summary>
    public static object Designed(string stages, double[] samples = null) =>
        new
        {
            SampleRate = Rate,
            Hertz,
            Samples = samples ?? Samples,
            Stages = stages.Split(" | ").Select(stage => ForSciPy[stage]),
        };

    public static object FromJson(JsonNode json) =>
        new
        {
            SampleRate = Rate,
            Hertz,
            Samples,
            Json = json,
        };

    public static object FromCsv(string path, string layout) =>
        new
        {
            SampleRate = Rate,
            Hertz,
            Samples,
            Path = path,
            Layout = layout,
        };

    public static Complex[] Gains(JsonNode answer) =>
        [
            .. answer["real"]
                .Numbers()
                .Zip(answer["imaginary"].Numbers(), (real, imaginary) => new Complex(real, imaginary)),
        ];

    public static void AssertSameGains(JsonNode expected, IEnumerable<Complex> actual, double within = 1e-9)
    {
        Complex[] gains = [.. actual];
        Assert.Equal(Hertz.Length, gains.Length);
        Assert.InRange(Gains(expected).Zip(gains, (a, b) => (a - b).Magnitude).Max(), 0, within);
    }

    private static object Stage(string family, string band, double hertz, double size) =>
        new
        {
            Family = family,
            Band = band,
            Hertz = hertz,
            Size = size,
        };
}
