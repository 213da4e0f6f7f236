using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Hdl;
using FilterGen.BackEnds.Hdl.Rates;
using FilterGen.Emit;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.Tests.Support;

/// <summary>Builds cores around hand-built chains with changes of rate, and runs them in the HDL simulators.</summary>
internal static class RateCores
{
    /// <summary>Chains of every kind of kernel, and with each odd corner.</summary>
    public static readonly Dictionary<string, Func<HandChain>> Corners = new()
    {
        ["microphone"] = () => new HandChain(1, 16).Cic(1, 16, 5).Fir(1, 2, 15, isNyquist: true).Fir(1, 2, 31),
        ["PDM into taps"] = () => new HandChain(1, 12).Fir(1, 8, 21),
        ["rational up"] = () => new HandChain().Fir(2, 1, 11, isNyquist: true).Fir(7, 5, 30),
        ["rational down"] = () => new HandChain(12, 24).Fir(3, 7, 25),
        ["long decimator"] = () => new HandChain().Fir(1, 3, 28, 16),
        ["empty phases"] = () => new HandChain().Taps(5, 1, 4, 9, -3, 16),
        ["shared divisor"] = () => new HandChain().Fir(4, 6, 19),
        ["only zeros are used"] = () => new HandChain().Taps(2, 4, 0, 0, 1),
        ["gain and shift 0"] = () => new HandChain(8, 8).Taps(1, 1, 0, 3).Taps(1, 2, 0, 1),
        ["32 bits"] = () =>
            new HandChain(32, 32) { SignalBits = 32 }
                .Fir(1, 2, 7, 30)
                .Fir(1, 3, 5, 30),
        ["CIC up"] = () => new HandChain().Fir(2, 1, 9).Cic(5, 1, 3),
        ["CIC down"] = () => new HandChain(12, 12).Cic(1, 3, 4).Cic(1, 2, 1),
        ["CIC between taps"] = () => new HandChain().Fir(3, 1, 8).Cic(1, 4, 2).Fir(1, 2, 6),
        ["all-pass down"] = () => new HandChain().Allpass(1, 2, 1).Allpass(1, 2, 3).Fir(1, 2, 5),
        ["all-pass up"] = () => new HandChain().Allpass(2, 1, 2, 10).Allpass(2, 1, 1, 10),
        ["sections"] = () =>
            new HandChain(12, 12).SingleRate(3, 2, "family = 'butterworth'; order = 2; cutoff = 9000", "vhdl"),
    };

    /// <param name="chain">The kernels.</param>
    /// <param name="target">An HDL target.</param>
    /// <param name="keys">Of its table.</param>
    public static RateRealisation Realise(RateChain chain, string target, string keys)
    {
        var request = (HdlRequest)Spec.Parse($"{Spec.Simple}; [target.{target}]; {keys}").Targets[0];
        var datapath = HandChain.DatapathOf(chain);
        return new(new BuildJob("spec", HandChain.RequestOf(chain), datapath.Design, [request]), request, datapath);
    }

    public static void Write(Workspace work, RateRealisation built)
    {
        foreach (GeneratedFile file in built.Emit())
        {
            work.Write(file.Name, file.Text);
        }
    }

    /// <summary>Returns what the delivered bench prints for a Verilog file.</summary>
    public static string RunInIcarus(Workspace work, string file = "spec.v")
    {
        Outside.Run(work["."], "iverilog", "-g2005", "-o", "bench", file, "spec_tb.v");
        return Outside.Run(work["."], "vvp", "-n", "bench");
    }

    /// <summary>
    /// Runs the delivered benches, and a hostile one on the Verilog and on GHDL's synthesis of the VHDL.
    /// </summary>
    public static void AssertExact(Workspace work, RateRealisation built)
    {
        Write(work, built);
        string Ghdl(params string[] arguments) => Outside.Run(work["."], "ghdl", arguments);
        Ghdl("-a", "--std=93", "spec.vhd", "spec_tb.vhd");
        Assert.Contains("PASS", Ghdl("--elab-run", "--std=93", "spec_tb", "--ieee-asserts=disable-at-0"));
        Assert.Contains("PASS", RunInIcarus(work));

        work.Write(
            "synthesised.v",
            Ghdl("--synth", "--std=08", "--no-formal", "--out=verilog", "spec.vhd", "-e", "spec")
        );
        Assert.All(["spec.v", "synthesised.v"], file => AssertExactUnderHostileTraffic(work, built.Core, file));
    }

    private static void AssertExactUnderHostileTraffic(Workspace work, RateCore core, string file)
    {
        RateChain chain = core.Chain;
        (string Name, int Value)[] parameters =
        [
            ("BITS", chain.InputBits),
            ("OUT_BITS", chain.OutputBits),
            ("PACE", core.Interval),
            ("RATIO", core.SlowInterval / core.Interval),
            ("LONG_STALLS", 6 * core.SlowInterval),
            ("CLOCKS", (150 * core.SlowInterval) + 600),
        ];
        Outside.Run(
            work["."],
            "iverilog",
            [
                "-g2005",
                "-o",
                "hostile",
                .. parameters.Select(each => Invariant($"-Phostile_bench.{each.Name}={each.Value}")),
                file,
                Path.Combine(Repository.Root, "tests/FilterGen.Tests/Toolchains/hostile_bench.v"),
            ]
        );
        string log = Outside.Run(work["."], "vvp", "-n", "hostile");
        Assert.DoesNotMatch("broken|x", log);
        Assert.True(Regex.Count(log, "out") >= 10, log);
        foreach (string run in log.Split("reset"))
        {
            int[] Beats(string port) =>
                [
                    .. Regex
                        .Matches(run, $@"{port} (-?\d+)")
                        .Select(beat => int.Parse(beat.Groups[1].Value, CultureInfo.InvariantCulture)),
                ];

            // The bench prints a 1 bit of PDM as -1.
            int[] inputs = [.. Beats("in").Select(beat => chain.IsPdm ? -beat : beat)];
            Assert.Equal(chain.Start().Filter(inputs).Take(Beats("out").Length), Beats("out"));
        }
    }
}
