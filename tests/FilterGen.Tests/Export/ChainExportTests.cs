using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Export;

/// <summary>An export holds all of a chain, or is refused.</summary>
public sealed class ChainExportTests : IDisposable
{
    private const string Sections = $"{Chains.Highpass} | {Chains.Lowpass}";
    private const string Taps = $"{Chains.Taps} | {Chains.Mean}";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact, Slow]
    public void EveryExactFormatHoldsSciPysFilter()
    {
        (string Stages, string Format)[] cases =
        [
            (Sections, "sos-csv"),
            ($"{Sections} | {Chains.Notches} | {Chains.Peaks}", "sos-csv"),
            (Chains.Peaks, "sos-csv"),
            (Taps, "taps-csv"),
            (Chains.Mean, "taps-csv"),
            ($"{Chains.Mixed} | {Chains.LongComb}", "chain-csv"),
            ($"{Chains.Mixed} | {Chains.LongComb}", "json"),
        ];
        object[] Requests((string Stages, string Format) each, int index)
        {
            string path = _work[$"{index}.txt"];
            Export(each.Stages, each.Format, "-o", path).Succeeded();
            object read =
                each.Format == "json"
                    ? Chains.FromJson(JsonNode.Parse(File.ReadAllText(path)))
                    : Chains.FromCsv(path, each.Format);
            return [Chains.Designed(each.Stages), read];
        }

        JsonNode[] answers = Outside.SciPy("chain", [.. cases.SelectMany(Requests)]);
        Assert.All(answers.Chunk(2), pair => Chains.AssertSameGains(pair[0], Chains.Gains(pair[1])));
    }

    [Theory]
    [InlineData(Sections, "sos-csv", 1e-9)]
    [InlineData(Taps, "taps-csv", 1e-9)]
    [InlineData(Taps, "coe", 1e-3)]
    public void AChainOfOneKindImportsAgainWhateverItsNames(string stages, string format, double withinDb)
    {
        foreach (string name in new[] { "x;Fraction_Bits = 3", "b0,b1,b2,a0,a1,a2", "a,=1+1", "Numerator:" })
        {
            string text = Export($"name = '{name}'; {stages}", format).Succeeded().Output;
            Assert.DoesNotContain(",=", text);
            Assert.Equal(
                Filter.Load(_work["spec.toml"]).Response(30).MagnitudeDb,
                Filter.Load(Importing(text)).Response(30).MagnitudeDb,
                withinDb
            );
        }
    }

    [Theory]
    [InlineData("chain-csv")]
    [InlineData("json")]
    [InlineData("cmsis-f32")]
    public void AMixedChainDoesNotImportAgainAsAPartOfItself(string format)
    {
        string spec = Importing(Export($"{Chains.Lowpass} | {Chains.Taps}", format).Succeeded().Output);
        _work.Run("design", spec).Exited(2, "filter.file: ");
        Assert.All(["taps", "sos", "ba"], layout =>
            _work.Run("design", spec, "--set", $"filter.layout={layout}").Exited(2)
        );
    }

    [Theory]
    [InlineData(Chains.Mixed, "sos-csv", "this chain has the taps of an FIR filter too", "--stage 1, 2 or 5.")]
    [InlineData(Chains.Mixed, "coe", "this chain has feedback too", "--stage 3 or 4.")]
    [InlineData(
        $"{Chains.Lowpass} | {Chains.LongComb}",
        "cmsis-f32",
        "this one's is 250. Use json or chain-csv.",
        "--stage 1."
    )]
    [InlineData(
        "family = 'moving-average'; taps = 16385",
        "coe",
        "up to 16384 taps",
        "Use taps-csv, json or chain-csv."
    )]
    public void AFormatThatWouldLoseAPartIsRefused(string stages, string format, string cause, string remedy) =>
        Assert.Empty(Export(stages, format).Exited(2, cause, remedy).Output);

    [Fact]
    public void AChainsDelayLineIsHeldOrRefused()
    {
        const string Cable =
            "family = 'line'; resistance = 1e-4; inductance = 525e-9; capacitance = 52e-12; length = 1e6; "
            + "source = 100; load = 100; fit = [1, 50]";
        const string Stages = $"{Chains.Lowpass} | {Cable}";
        int delay = (int)Export(Stages, "json").Json["delay_samples"];
        Assert.Contains($"\n1,0,0,1\n1,{delay},1,0\n", Export(Stages, "chain-csv").Succeeded().Output);
        Export(Stages, "sos-csv").Exited(2, $"no place for this chain's delay line of {delay} samples");
        Export(Stages, "sos-csv", "--stage", "2").Exited(0, $"Put a delay line of {delay} samples ahead");
    }

    [Fact]
    public void OneStageIsExportedAsItWouldBeAlone()
    {
        string alone = Export(Chains.Lowpass, "cmsis-q31")
            .Succeeded()
            .Output.Replace("spec", "spec_stage2")
            .Replace("SPEC", "SPEC_STAGE2");
        const string Stages = $"{Chains.Mean} | name = 'top'; {Chains.Lowpass}";
        Assert.All(["2", "top"], stage =>
            Assert.Equal(
                alone.Replace("spec_stage2ification", "specification"),
                Export(Stages, "cmsis-q31", "--stage", stage).Output
            )
        );
        Assert.All(["0", "3", "bottom"], stage =>
            Export(Stages, "json", "--stage", stage).Exited(2, "is not a stage. Give a number from 1 to 2.")
        );
    }

    [Theory, Slow]
    [InlineData(Chains.Mixed, 2)]
    [InlineData(Sections, 1)]
    [InlineData(Chains.Mean, 1)]
    public void TheKernelsRunInTheStatedOrderAreSciPysFilter(string stages, int kernels)
    {
        string header = Export(stages, "cmsis-q31").Succeeded().Output;
        _work.Write("table.h", header);
        string[] blocks =
        [
            .. Regex
                .Matches(header, @"(?:^ \*     \S.*;\n)+", RegexOptions.Multiline)
                .Select(calls => calls.Value.Replace(" *     ", "")),
        ];
        Assert.Equal(kernels, blocks.Length);
        _work.Write(
            "bench.c",
            $$"""
            #include <stdio.h>
            #include "cmsis_standin.h"
            #include "table.h"
            enum { BLOCK_SIZE = {{Chains.Samples.Length}}, block_size = BLOCK_SIZE };
            static int32_t in[] = { {{string.Join(
                ", ",
                Chains.Samples.Select(x => Invariant($"{x * 65536}"))
            )}} }, out[BLOCK_SIZE];
            int main(void)
            {
                {{string.Concat(blocks.Select(block => $"{{ {block} memcpy(in, out, sizeof in); }}\n"))}}
                for (int n = 0; n < BLOCK_SIZE; n++) printf("%.17g\n", out[n] / 65536.0);
                return 0;
            }
            """
        );
        string folder = Path.Combine(Repository.Root, "tests", "FilterGen.Tests", "Export");
        Outside.Run(_work[""], "gcc", "-std=c99", "-Wall", "-Werror", "-I", folder, "bench.c", "-o", "bench");
        Assert.Equal(
            Outside.SciPy("chain", Chains.Designed(stages))[0]["output"].Numbers(),
            Outside
                .Run(_work[""], _work["bench"])
                .TrimEnd()
                .Split('\n')
                .Select(line => double.Parse(line, CultureInfo.InvariantCulture)),
            (expected, actual) => Math.Abs(expected - actual) < 0.1
        );
    }

    [Fact]
    public void TwoKernelsWarnWhereTheWholeMissesItsLimits() =>
        Assert.StartsWith(
            "warning: the quantised filter misses",
            Export($"{Chains.Highpass} | {Chains.Mean}; [target.host]; tolerance = 1e-6", "cmsis-q15").Succeeded().Error
        );

    private Outcome Export(string stages, string format, params string[] options) =>
        _work.Run(["export", _work.Write("spec.toml", Chains.Toml(stages)), "--format", format, .. options]);

    private string Importing(string text)
    {
        _work.Write("exported.txt", text);
        return _work.Write("import.toml", Spec.Toml("family = 'imported'; sample_rate = 1000; file = 'exported.txt'"));
    }
}
