using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>input_bits and output_bits, for filters at one rate.</summary>
public sealed class WidthTests : IDisposable
{
    private const string Average = "family = 'moving-average'; sample_rate = 1000; taps = 4";
    private const string Taps = "family = 'kaiser'; sample_rate = 48000; taps = 9; cutoff = 5000";

    private static readonly string Released = Path.Combine(Repository.Root, "tests/FilterGen.Tests/Specs/Released");

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("input_bits = 12", 100, new[] { 400, 800, 1200, 1600 })]
    [InlineData("input_bits = 12", 5000, new[] { 8188, 16376, 24564, 32752 })]
    [InlineData("sample_bits = 24; output_bits = 8", 12 << 16, new[] { 3, 6, 9, 12 })]
    [InlineData("input_bits = 2; output_bits = 32", -2, new[] { -1 << 29, -2 << 29, -3 << 29, -4 << 29 })]
    public void FullScaleMapsToFullScale(string keys, int level, int[] expected)
    {
        Filter filter = Filter.Parse(Spec.Toml($"{Average}; [target.host]; {keys}"));

        Assert.Equal(expected, filter.Simulate("host", Enumerable.Repeat(level, 4)));
    }

    [Fact]
    public void ANarrowInputIsStoredNarrow()
    {
        const string Widths = "input_bits = 12; output_bits = 24";
        Filter filter = Filter.Parse(Spec.Toml($"{Taps}; [target.cortex-m4]; {Widths}; [target.vhdl]; {Widths}"));

        string header = filter.Generate("cortex-m4")["filter.h"];
        Assert.Contains("int16_t history[", header);
        Assert.Contains("const int16_t *in, int32_t *out", header);
        Assert.DoesNotContain("in may equal out", header);

        string module = filter.Generate("vhdl").Single(file => file.Key is "filter.v").Value;
        Assert.Contains("[11:0] s_axis_tdata", module);
        Assert.Contains("[23:0] m_axis_tdata", module);
    }

    [Theory]
    [InlineData("input_bits = 1", "spec.toml:6", "input_bits", "Give a stage decimate")]
    [InlineData("input_bits = 33", "spec.toml:6", "input_bits", "32")]
    [InlineData("output_bits = 7", "spec.toml:6", "output_bits", "8")]
    [InlineData("[target.vhdl]; same_as = 'host'; input_bits = 12", "spec.toml:8", "input_bits", "[target.host]")]
    [InlineData("output_bits = 24; [target.vhdl]; same_as = 'host'; sample_bits = 24", "spec.toml:9", "sample_bits")]
    public void WrongWidthsAreRefused(string keys, params string[] message) =>
        _work.Run("build", _work.Spec($"{Average}; [target.host]; {keys}"), "-o", _work.Out).Exited(2, message);

    [Fact]
    public void AFollowerTakesBothWidths()
    {
        Filter filter = Filter.Parse(
            Spec.Toml($"{Average}; [target.host]; input_bits = 10; output_bits = 20; [target.vhdl]; same_as = 'host'")
        );

        StreamSimulator follower = filter.Realise("vhdl").Start();

        Assert.Equal((10, 20), (follower.InputBits, follower.OutputBits));
    }

    [Theory]
    [InlineData("host", "templates/c/header.sbn", "c/header.sbn", "input_type or output_type")]
    [InlineData("host", "templates/c/source.sbn", "c/source.sbn", "input_type or output_type")]
    [InlineData("cortex-m4", "c-parts/convolution-block.sbn", "c/convolution-block.sbn", "input_type or output_type")]
    [InlineData("vhdl", "templates/vhdl/entity.sbn", "vhdl/entity.sbn", "input_range or output_range")]
    [InlineData("vhdl", "templates/verilog/module.sbn", "verilog/module.sbn", "input_top or output_top")]
    public void ATemplateThatKnowsOneWidthIsRefused(string target, string released, string path, string remedy)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_work[$"own/{path}"]));
        File.Copy(Path.Combine(Released, released), _work[$"own/{path}"]);
        string toml = "template_folder = 'own'\n" + Spec.Toml($"{Taps}; [target.{target}]; input_bits = 12");

        _work
            .Run("build", _work.Write("spec.toml", toml), "-o", _work.Out)
            .Exited(2, $"{Path.GetFileName(path)}:", "12-bit inputs and 16-bit outputs", remedy);

        Assert.False(Directory.Exists(_work[$"out/{target}"]));
    }
}
