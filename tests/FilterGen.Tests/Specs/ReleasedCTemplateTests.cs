using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>
/// A user may have copied any of the C templates of version 0.1.0, which name the delay line and the convolution one by
/// one. Each copy must still be used, and work beside the built-in rest.
/// </summary>
public sealed class ReleasedCTemplateTests : IDisposable
{
    // A host takes these taps in a loop, one output at a time. A Cortex-M0 takes them in blocks.
    private const string Taps = "family = 'kaiser'; sample_rate = 48000; taps = 81; cutoff = 5000";

    private const string Delayed =
        $"{Spec.TwistedPair}; length = 1000; source = 'matched'; load = 'matched'; sample_rate = 10e6; "
        + "fit = [1e4, 1e6]; tolerance = 0.5";

    private const string Cascade =
        "family = 'elliptic'; sample_rate = 48000; order = 8; passband = 2000; ripple = 0.5; attenuation = 40";

    private static readonly string Released = Path.Combine(Repository.Root, "tests/FilterGen.Tests/Specs/Released");

    private readonly Workspace _work = new();

    public ReleasedCTemplateTests() => Directory.CreateDirectory(_work["own/c"]);

    public void Dispose() => _work.Dispose();

    [Theory, Slow]
    [InlineData(Taps, "host", "header")]
    [InlineData(Taps, "host", "source")]
    [InlineData(Taps, "host", "convolution taps")]
    [InlineData(Taps, "host", "header source convolution taps samples")]
    [InlineData(Taps, "cortex-m0", "convolution-block taps blocks")]
    [InlineData(Delayed, "host", "header")]
    [InlineData(Delayed, "host", "source")]
    [InlineData(Delayed, "host", "samples harness")]
    [SweepData(Cascade, "cortex-m4", "sections samples")]
    public void EachCopyIsUsedAndTheCodePasses(string keys, string target, string templates)
    {
        string[] names = templates.Split(' ');
        foreach (string name in names)
        {
            string folder = name is "header" or "source" ? "templates/c" : "c-parts";
            string text = File.ReadAllText(Path.Combine(Released, folder, $"{name}.sbn"));
            _work.Write($"own/c/{name}.sbn", $"/* own {name} */\n{text}");
        }

        _work.Run("verify", Specify(keys, target), "-o", _work.Out).Succeeded();

        // The harness is compiled, but is not among the generated files.
        string code = File.ReadAllText(_work[$"out/{target}/spec.h"]) + File.ReadAllText(_work[$"out/{target}/spec.c"]);
        Assert.All(names.Except(["harness"]), name => Assert.Contains($"/* own {name} */", code));
    }

    [Theory]
    [InlineData(Spec.Simple, "0 -1 spec_state [] none")]
    [InlineData(Taps, "0 -1 spec_state [] sum 81 162 16 80")]
    [InlineData(
        "family = 'line'; inductance = 1; capacitance = 1; sample_rate = 1; quantity = 'propagation'; "
            + "discretization = 'wave'; fit = [0, 0.5]; length = 7",
        "7 6 spec_sections [sections.] none"
    )]
    public void ThePropertiesThatNameAKernelKeepTheirValues(string keys, string expected)
    {
        _work.Write(
            "own/c/header.sbn",
            "{{ lag }} {{ last_place }} {{ memory_type }} [{{ memory_path }}] {{ if convolution }}"
                + "{{ convolution.name }} {{ convolution.length }} {{ convolution.twice_length }} "
                + "{{ convolution.history_bits }} {{ convolution.table_bytes }}{{ else }}none{{ end }}"
        );
        _work.Run("build", Specify(keys, "host"), "-o", _work.Out).Succeeded();
        Assert.Equal(expected, File.ReadAllText(_work["out/host/spec.h"]).TrimEnd());
    }

    private string Specify(string keys, string target) =>
        _work.Write("spec.toml", "template_folder = 'own'\n" + Spec.Toml($"{keys}; [target.{target}]"));
}
