using System.Diagnostics;
using FilterGen.Tests.Support;

namespace FilterGen.Benchmarks;

/// <summary>Times whole commands as a user runs them, start-up included.</summary>
internal static class CommandTimes
{
    private const string Order40 = "order = 40; sample_rate = 48000; passband = 3400; ripple = 0.5";
    private const string Voice =
        "sample_rate = 48000; passband = 3400; stopband = 4400; ripple = 0.5; attenuation = 60";
    private const string Sharp = "sample_rate = 48000; passband = 1000; ripple = 0.1; attenuation = 80";
    private const string Order9 =
        "family = 'elliptic'; order = 9; passband = 7.3e6; stopband = 9e6; ripple = 0.2; attenuation = 70; "
        + "[target.ngspice]; part_tolerance = '2%'";

    private static readonly string[] DigitalTargets = ["host", "cortex-m4", "vhdl", "ice40-hx8k"];

    private static readonly (string Name, string Command, string Keys, double? LimitSeconds)[] Designs =
    [
        ("A1, order 40", "design", $"family = 'convex'; convexity = 2; {Order40}", 2),
        ("A2, order 40", "design", $"family = 'convex'; convexity = 0; area = 0.3; {Order40}", 2),
        ("B, order 40", "design", $"family = 'convex'; convexity = 1; optimize = 'loss'; at = 0.8; {Order40}", 2),
        ("C1, order 40", "design", $"family = 'lsm'; {Order40}", 2),
        ("C2, order 40", "design", $"family = 'mal'; {Order40}", 2),
        (
            "C1, order 40 found from a mask",
            "design",
            "family = 'lsm'; sample_rate = 48000; passband = 1000; stopband = 1050; ripple = 0.5; attenuation = 60",
            2
        ),
        ("C1, order 40, 3 named zeros", "design", $"family = 'lsm'; zeros = [3600, 4000, 6000]; {Order40}", 2),
        ("C1, order 40, 3 pairs placed", "design", $"family = 'lsm'; zeros = 3; attenuation = 80; {Order40}", 2),
        (
            "C1, order 40, 10 pairs placed for least energy, on a mask",
            "design",
            $"family = 'lsm'; zeros = 10; zero_placement = 'energy'; stopband = 3500; attenuation = 80; {Order40}",
            null
        ),
        ("equiripple, 1,704 taps from a mask", "design", $"family = 'equiripple'; stopband = 1095; {Sharp}", 10),
        ("equiripple, over 4,000 taps from a mask", "design", $"family = 'equiripple'; stopband = 1040; {Sharp}", null),
        (
            "least squares on the first of those masks",
            "design",
            $"family = 'least-squares'; stopband = 1095; {Sharp}",
            10
        ),
        ("Kaiser on the same", "design", $"family = 'kaiser'; stopband = 1095; {Sharp}", 10),
        ("the voice mask", "compare", Voice, 5),
        (
            "a band-pass mask",
            "compare",
            "band = 'bandpass'; sample_rate = 48000; passband = [300, 3400]; stopband = [200, 4000]; "
                + "ripple = 0.2; attenuation = 70",
            5
        ),
        (
            "edge ratio 1.01, orders up to 415",
            "compare",
            "passband = 1000; stopband = 1010; ripple = 1; attenuation = 30",
            5
        ),
        (
            "edge ratio 1.001, five orders from 341 to 470",
            "compare",
            "passband = 1000; stopband = 1001; ripple = 0.01; attenuation = 100",
            5
        ),
        ("order-9 elliptic ladder, 1 trial", "build", $"{Order9}; trials = 1", null),
        ("order-9 elliptic ladder, 10,000 trials", "build", $"{Order9}; trials = 10000", 2),
        ("the same in E24 parts", "build", $"{Order9}; series = 'E24'", null),
    ];

    public static void OfDesigns(Bench bench)
    {
        OfClassicDesigns(bench);
        Time(bench, Designs);
    }

    public static void OfDatapaths(Bench bench) =>
        Time(
            bench,
            from filter in BenchmarkFilters.All
            from target in DigitalTargets
            select ($"{filter.Key} for {target}", "build", $"{filter.Value}; [target.{target}]", (double?)5)
        );

    /// <summary>
    /// These are nearly all start-up, so the limit is for the command as it is installed, which is precompiled.
    /// </summary>
    private static void OfClassicDesigns(Bench bench)
    {
        string root = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../..")),
            example = Path.Combine(root, "examples", "voice.toml");
        bench.Run(
            "dotnet",
            "pack",
            Path.Combine(root, "src", "FilterGen.Cli"),
            "--artifacts-path",
            bench["artifacts"],
            "-o",
            bench["packed"],
            "--disable-build-servers"
        );
        bench.Run(
            "dotnet",
            "tool",
            "install",
            "FilterGen.Cli",
            "--tool-path",
            bench["tool"],
            "--source",
            bench["packed"]
        );
        void TimeInstalled(string name, string spec) =>
            Time(bench, $"design  {name}, installed", 0.4, () => bench.Run(bench["tool/filtergen"], "design", spec));

        foreach (string family in (string[])["butterworth", "chebyshev1", "chebyshev2", "elliptic"])
        {
            TimeInstalled($"{family} on the voice mask", bench.Spec($"family = '{family}'; {Voice}"));
        }

        TimeInstalled(
            "bessel, order 8",
            bench.Spec("family = 'bessel'; sample_rate = 48000; order = 8; cutoff = 3400")
        );
        TimeInstalled("voice.toml, with its three targets", example);
        Time(bench, "design  the same from a plain build", null, () => bench.Command("design", example));
    }

    private static void Time(
        Bench bench,
        IEnumerable<(string Name, string Command, string Keys, double? LimitSeconds)> cases
    )
    {
        foreach ((string name, string command, string keys, double? limit) in cases)
        {
            string spec = bench.Spec(keys);
            Time(bench, $"{command, -8}{name}", limit, () => bench.Command(command, spec));
        }
    }

    private static void Time(Bench bench, string name, double? limit, Action run) =>
        bench.Report(
            name,
            "s",
            limit,
            Bench.Median(() =>
            {
                var clock = Stopwatch.StartNew();
                run();
                return clock.Elapsed.TotalSeconds;
            })
        );
}
