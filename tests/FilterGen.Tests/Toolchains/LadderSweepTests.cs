using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsCheck;
using FilterGen.Tests.Support;
using Xunit.Abstractions;

namespace FilterGen.Tests.Toolchains;

/// <summary>
/// Runs each subcircuit in a bench of the test's own, and compares it with the design that the user asked for.
/// </summary>
[Slow]
public sealed class LadderSweepTests(ITestOutputHelper log) : IDisposable
{
    private const int Count = 240;

    private static readonly Gen<(string Keys, string Ends)> Combinations =
        from family in Gen.OneOf(
            "'butterworth'",
            "'chebyshev1'",
            "'chebyshev2'",
            "'elliptic'",
            "'elliptic'",
            "'bessel'",
            "'convex'",
            "'halpern'",
            "'mal'",
            "'transitional'",
            "'mfmbo'",
            "'lsm'; zeros = 1",
            "'chebyshev1'; zeros = 1"
        )
        from band in Gen.OneOf(
            "passband = 1e6",
            "band = 'highpass'; passband = 1e6",
            "band = 'bandpass'; passband = [8e5, 1.25e6]",
            "band = 'bandstop'; passband = [8e5, 1.25e6]"
        )
        from order in Gen.OneOf(Generators.Between(2, 8), Generators.Between(2, 8), Generators.Between(9, 22))
        from ripple in Generators.Logarithmic(0.01, 2)
        from attenuation in Generators.Logarithmic(40, 140)
        from ends in Gen.OneOf(
            "source = 50",
            "load = 50",
            "load = 75",
            "load = 3",
            "source = 600; load = 1e4",
            "source = 0",
            "load = 'open'"
        )
        from first in Gen.OneOf("", "", "", "; first = 'shunt'", "; first = 'series'")
        let stopband = family is "'chebyshev2'" or "'elliptic'" || family.Contains("zeros")
            ? Invariant($"; attenuation = {attenuation}")
            : ""
        select (Invariant($"family = {family}; {band}; order = {order}; ripple = {ripple}{stopband}"), ends + first);

    private static readonly (string Keys, string Ends)[] Drawn = Combinations.Draw(Count);

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [SweepIndices(Count)]
    public void EveryCombinationAgreesWithItsDesignInNgspiceOrIsRefusedForATrueReason(int index)
    {
        (string keys, string ends) = Drawn[index];
        Outcome outcome = Build(keys, ends);
        if (outcome.ExitCode == 0)
        {
            AssertAgreesInNgspice(keys);
        }
        else
        {
            AssertTrueReason(outcome.Exited(1), keys, ends);
        }
    }

    [Fact]
    public void FewCombinationsAreRefused()
    {
        (string Keys, string Ends)[] cases = Drawn[..Sweeps.Count(Count)];
        int refused = cases.Count(each => Record.Exception(() => Spec.Circuit(each.Keys, each.Ends)) is not null);
        Assert.InRange(refused, 0, cases.Length / 6);
        log.WriteLine($"Refused: {refused} of {cases.Length}");
    }

    [Theory]
    [InlineData("family = 'elliptic'; order = 13; passband = 1e6; ripple = 0.1; attenuation = 100", "load = 50")]
    [InlineData("family = 'elliptic'; order = 24; passband = 1e6; ripple = 0.1; attenuation = 120", "load = 50")]
    [InlineData(
        "family = 'elliptic'; order = 39; band = 'bandpass'; passband = [8e5, 1.25e6]; ripple = 0.5; attenuation = 200",
        "source = 0"
    )]
    [InlineData("family = 'convex'; order = 31; convexity = 3; passband = 1e6; ripple = 0.5", "load = 75")]
    [InlineData(
        "family = 'papoulis'; order = 40; band = 'bandstop'; passband = [8e5, 1.25e6]; ripple = 1",
        "load = 'open'"
    )]
    public void HighOrdersAgreeWithTheirDesignsInNgspice(string keys, string ends)
    {
        Build(keys, ends).Succeeded();
        AssertAgreesInNgspice(keys);
    }

    [Fact]
    public void TheHarmonicFilterMeetsItsMaskInNgspiceAndShowsItsYield()
    {
        Assert.Matches(
            @"E24.*\n.*yield \d+\.\d% with 5% parts",
            _work.Run("build", Repository.Example("harmonic"), "-o", _work.Out).Succeeded().Output
        );
        (double Hertz, double Db)[] response =
        [
            .. Sweep("out/ngspice/harmonic.lib", 50, 50, "harmonic", "lin 2000 1e5 2e8")
                .Select(point => (point.Hertz, 20 * Math.Log10(2 * point.Out.Magnitude))),
        ];
        Assert.All(response.Where(point => point.Hertz <= 7.3001e6), point => Assert.InRange(point.Db, -0.5, -0.01));
        Assert.All(response.Where(point => point.Hertz >= 13.9999e6), point => Assert.InRange(point.Db, -200, -50));
        Assert.Matches(
            @"Yield\.</strong> \d+ of 10000 circuits keep the mask",
            File.ReadAllText(_work["out/report.html"])
        );
    }

    [Theory]
    [InlineData("load = 50", "# Hz S RI R 50\n")]
    [InlineData(
        "load = 200",
        "[Version] 2.0\n# Hz S RI R 50\n[Number of Ports] 2\n[Two-Port Data Order] 21_12\n"
            + "[Number of Frequencies] COUNT\n[Reference] 50 200\n[Network Data]\n[End]\n"
    )]
    public void TouchstoneAndInputImpedanceAgreeWithNgspiceFromBothPorts(string ends, string keywords)
    {
        string spec = _work.Spec(
            "family = 'elliptic'; order = 5; passband = 1e6; ripple = 0.5; attenuation = 50; "
                + $"[target.ngspice]; inductor_q = 60; capacitor_q = 300; {ends}"
        );
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        ILookup<bool, string> lines = File.ReadLines(_work["out/ngspice/spec.s2p"])
            .Where(line => line[0] != '!')
            .ToLookup(line => char.IsAsciiDigit(line[0]));
        double[][] rows =
        [
            .. lines[true]
                .Select(line =>
                    line.Split(' ').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];
        Assert.Equal(
            keywords.Replace("COUNT", Invariant($"{rows.Length}")),
            string.Concat(lines[false].Select(line => line + "\n"))
        );
        Assert.All(rows.Zip(rows.Skip(1)), pair => Assert.True(pair.First[0] < pair.Second[0]));

        double load = (double)_work.Report["targets"]["ngspice"]["load_ohm"];
        Assert.All(rows.Where((_, i) => i % 120 == 60), row =>
        {
            string at = Invariant($"lin 1 {row[0]} {row[0]}");
            (_, Complex near, Complex far) = Sweep("out/ngspice/spec.lib", 50, load, sweep: at)[0];
            (_, Complex backNear, Complex backFar) = Sweep(
                "out/ngspice/spec.lib",
                load,
                50,
                sweep: at,
                ports: "out in"
            )[0];
            Complex[] expected =
            [
                (2 * near) - 1,
                2 * far * Math.Sqrt(50 / load),
                2 * backFar * Math.Sqrt(load / 50),
                (2 * backNear) - 1,
            ];
            Assert.Equal(expected.SelectMany(s => new[] { s.Real, s.Imaginary }), row[1..], (a, b) =>
                Math.Abs(a - b) < 1e-7
            );

            Complex impedance = 50 * near / (1 - near);
            double[] printed = _work
                .Run("response", spec, "--target", "ngspice", "--impedance", "--at", Invariant($"{row[0]}"))
                .Rows[0];
            Assert.Equal(
                [-20 * Math.Log10(expected[0].Magnitude), impedance.Real, impedance.Imaginary],
                printed[4..],
                (a, b) => Math.Abs(a - b) < 1e-4
            );
        });
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("inductor_q = 50; capacitor_q = 400", 0)]
    public void TheLtspiceDialectIsTheSameCircuitAndHasAnOperatingPoint(string losses, int loops)
    {
        string spec = _work.Spec(
            "family = 'elliptic'; band = 'bandpass'; order = 3; passband = [8e5, 1.25e6]; ripple = 0.5; "
                + $"attenuation = 40; [target.ngspice]; {losses}; [target.ltspice]; {losses}"
        );
        Assert.Contains(
            "ltspice files were checked only by the built-in simulator",
            _work.Run("verify", spec, "-o", _work.Out).Succeeded().Output
        );
        Assert.Equal("not-run", (string)_work.Check("ltspice", "ltspice")["status"]);
        Assert.Contains("checked only by the built-in simulator", File.ReadAllText(_work["out/report.html"]));

        string library = File.ReadAllText(_work["out/ltspice/spec.lib"]);
        Assert.All(library.Split('\n').Where(line => line.StartsWith('L')), line => Assert.Contains(" Rser=", line));
        Assert.Equal(loops, losses == "" ? Regex.Count(library, @"Rser=(?!0\n)") : 0);
        Assert.Single(Regex.Matches(File.ReadAllText(_work["out/ltspice/spec.cir"]), @"\n\.(ac|options)"));

        // ngspice has no Rser, so each becomes a resistor.
        _work.Write(
            "plain.lib",
            Regex.Replace(
                library.Replace(" Rser=0\n", "\n"),
                @"(\w+) (\w+) (\w+) (\S+) Rser=(\S+)",
                "$1 $2 x$1 $4\nR$1 x$1 $3 $5"
            )
        );
        Assert.Equal(Sweep("out/ngspice/spec.lib", 50, 50), Sweep("plain.lib", 50, 50), (a, b) =>
            (a.Out - b.Out).Magnitude < 1e-7
        );

        _work.Edit("out/ltspice/spec.lib", "C3 out ref ", "C3 out ref 1");
        _work.Run("verify", spec, "-o", _work.Out, "--existing", "--target", "ltspice").Exited(1, "spec.lib:");
    }

    [Fact]
    public void AChangedStepBenchFails()
    {
        _work.Run("build", Repository.Example("pulse"), "-o", _work.Out).Succeeded();
        _work.Edit("out/ngspice/pulse_step.cir", "Rl out 0 5e+01", "Rl out 0 6e+01");
        _work
            .Run("verify", Repository.Example("pulse"), "-o", _work.Out, "--existing")
            .Exited(1, "the step response is");
    }

    private static double Decibels(JsonNode design, double hertz)
    {
        double Sum(string roots) =>
            design[roots]
                .AsArray()
                .Sum(root =>
                    Math.Log10(
                        double.Hypot((double)root[0], (double)root[1] - (Math.Tau * hertz / (double)design["scale"]))
                    )
                );
        return 20 * (Math.Log10((double)design["gain"]) + Sum("zeros") - Sum("poles"));
    }

    private Outcome Build(string keys, string ends) =>
        _work.Run("build", _work.Spec($"{keys}; [target.ngspice]; {ends}"), "-o", _work.Out);

    private void AssertAgreesInNgspice(string keys)
    {
        // A modified response is compared with its own poles and zeros, which TerminationTests checks.
        JsonNode ladder = _work.Report["targets"]["ngspice"];
        bool isModified = ladder["notes"].ToJsonString().Contains("modified");
        JsonNode design = isModified ? ladder["design"] : _work.Report["design"]["analog"];

        double source = (double)ladder["source_ohm"];
        double? load = (double?)ladder["load_ohm"];
        double centre =
            keys.Contains("highpass") ? 1e12
            : keys.Contains("bandpass") ? 1e6
            : 1e-3;
        double atCentre = source == 0 || load is null ? 1 : load.Value / (source + load.Value);
        double offset = (20 * Math.Log10(atCentre)) - Decibels(design, centre);
        double error = Sweep("out/ngspice/spec.lib", source, load)
            .Where(point => Decibels(design, point.Hertz) > -100)
            .Max(point => Math.Abs((20 * Math.Log10(point.Out.Magnitude)) - offset - Decibels(design, point.Hertz)));

        log.WriteLine($"Largest difference: {error} dB");
        Assert.InRange(error, 0, 0.002);
    }

    /// <summary>
    /// Either the first arm cannot suit the ends, or the change that the message names gives a ladder.
    /// </summary>
    private void AssertTrueReason(Outcome refusal, string keys, string ends)
    {
        Match remedy = Regex.Match(
            refusal.Error,
            @"Use (?<key>first) = ""(?<value>\w+)""|has a ladder has (?<key>\w+) = ""?(?<value>[\d.]+)"
        );
        Assert.True(remedy.Success, refusal.Error);
        string key = remedy.Groups["key"].Value;
        if (key == "first")
        {
            bool even =
                    int.Parse(Regex.Match(keys, @"order = (\d+)").Groups[1].Value, CultureInfo.InvariantCulture) % 2
                    == 0,
                shunt = ends.Contains("shunt");
            Assert.True(
                ends.Contains("source = 0") ? shunt
                : ends.Contains("open") ? even == shunt
                : even && shunt != ends.Contains("load = 3")
            );
        }

        Outcome again = _work.Run(
            "build",
            _work["spec.toml"],
            "-o",
            _work.Out,
            "--set",
            $"{(key == "first" ? "target.ngspice" : "filter")}.{key}={remedy.Groups["value"]}"
        );
        Assert.True(again.ExitCode == 0 || (key == "first" && again.Error.Contains("negative part")), again.Error);
    }

    /// <summary>The voltages at both ports for one volt behind the source.</summary>
    private (double Hertz, Complex In, Complex Out)[] Sweep(
        string library,
        double source,
        double? load,
        string name = "spec",
        string sweep = "dec 150 1e4 1e8",
        string ports = "in out"
    )
    {
        _work.Write(
            "own.cir",
            Invariant(
                $"""
                own bench
                .include {library}
                V1 {(source > 0 ? "e" : "in")} 0 ac 1
                {(source > 0 ? Invariant($"R1 e in {source}") : "")}
                X1 {ports} 0 {name}
                {(load is null ? "" : Invariant($"R2 out 0 {load}"))}
                .options noopac
                .control
                set numdgt=14
                ac {sweep}
                wrdata own.txt v(in) v(out)
                quit
                .endc
                .end
                """
            )
        );
        File.Delete(_work["own.txt"]);
        Outside.Run(_work[""], "ngspice", "-n", "-b", "own.cir");
        return
        [
            .. File.ReadLines(_work["own.txt"])
                .Select(line =>
                    line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                        .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))
                        .ToArray()
                )
                .Select(row => (row[0], new Complex(row[1], row[2]), new Complex(row[4], row[5]))),
        ];
    }
}
