using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>
/// Edits the emitted files, and requires the real tool itself, not only the comparison of sources, to notice.
/// </summary>
[Slow]
public sealed class MutationTests : IDisposable
{
    private const string Keys =
        "family = 'elliptic'; sample_rate = 48000; order = 3; passband = 5000; ripple = 0.5; "
        + "attenuation = 40; [target.host]; structure = 'df2t'; [target.cortex-m4]; structure = 'df2t'; "
        + "[target.vhdl]; structure = 'df2t'";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(
        "cortex-m4",
        "spec.c",
        "x1 + s->s1a",
        "x1 - s->s1a",
        "qemu",
        @"sample 1 is -?\d+, and should be \d+ \(impulse\)"
    )]
    [InlineData("cortex-m4", "spec.c", "smmlar", "smmla", "qemu", "should be")]
    [InlineData("cortex-m4", "spec.c", "#16", "#15", "qemu", "should be")]
    [InlineData("cortex-m4", "spec.c", "+ 0x80000000)", "+ 0)", "gcc", "should be")]
    [InlineData("host", "spec.c", "? 32767 :", "? 32766 :", "gcc", "is 32766, and should be 32767")]
    [InlineData("host", "spec.c", "? -32768 :", "? -32767 :", "gcc", "is -32767, and should be -32768")]
    [InlineData("host", "spec.c", "i < count", "i <= count", "gcc", "AddressSanitizer")]
    [InlineData("host", "spec.c", "sample * ", "sample * 64 * ", "gcc", "signed integer overflow")]
    [InlineData("host", "spec.c", "state->s1a = 0;", "", "gcc", "sample 0 is")]
    [InlineData("host", "spec.c", "next(state, sample)", "next(state, sample / 2)", "gcc", "should be")]
    [InlineData("host", "spec.h", "SAMPLE_BITS 16", "SAMPLE_BITS 15", "gcc", "sample width")]
    [InlineData(
        "vhdl",
        "spec.vhd",
        "s1a + scale_up",
        "s1a - scale_up",
        "ghdl-93",
        @"sample 0 is -?\d+, and should be \d+ \(impulse\)"
    )]
    [InlineData("vhdl", "spec.vhd", "s1a <= (others => '0')", "s1a <= s1a", "ghdl-2008", "should be")]
    [InlineData("vhdl", "spec.vhd", "and not m_axis_tready", "and m_axis_tready", "ghdl-2008", "sample")]
    [InlineData("vhdl", "spec.vhd", "valid(0) = '1' and stalled = '0'", "valid(0) = '1'", "ghdl-93", "should be")]
    [InlineData("vhdl", "spec.vhd", "not stalled and not rst", "not stalled", "ghdl-93", "high in reset")]
    [InlineData("ngspice", "spec.lib", "C3 out ref", "C3 in ref", "ngspice", "from the design")]
    [InlineData("ngspice", "spec.lib", "\nC2 ", "\n* C2 ", "ngspice", "from the design")]
    [InlineData("ngspice", "spec.lib", ".subckt spec", ".subckt other", "ngspice", "ngspice failed")]
    [InlineData("ngspice", "spec.cir", "Rl out 0 5e+01", "Rl out 0 5.1e+01", "ngspice", "from the design")]
    [InlineData("ngspice", "spec.cir", "\n.ac lin", "\n* .ac lin", "ngspice", "should ask for")]
    public void AnEditFailsInTheRealTool(
        string target,
        string file,
        string before,
        string after,
        string check,
        string detail
    )
    {
        Build(target);
        _work.Edit($"out/{target}/{file}", before, after);
        string edited = File.ReadAllText(_work[$"out/{target}/{file}"]);

        Assert.Matches(detail, FailureOf(target, check));
        Assert.Equal(edited, File.ReadAllText(_work[$"out/{target}/{file}"]));
    }

    [Theory]
    [InlineData("cortex-m4", "spec.c", @"(?<=_m(ac|ul)\(.*, -?)\d{6,}(?=\))", "qemu", 5)]
    [InlineData("vhdl", "spec.vhd", @"(?<=to_signed\()\d+", "ghdl-93", 5)]
    [InlineData("ngspice", "spec.lib", @"(?<=\n[LC]\S+ \S+ \S+ \d\.\d{3})\d", "ngspice", 4)]
    public void TheSmallestChangeToEachConstantFailsInTheRealTool(
        string target,
        string file,
        string pattern,
        string check,
        int constants
    )
    {
        Build(target);
        string original = File.ReadAllText(_work[$"out/{target}/{file}"]);
        MatchCollection matches = Regex.Matches(original, pattern);
        Assert.Equal(constants, matches.Count);
        Assert.All(matches, match =>
        {
            long changed = long.Parse(match.Value, CultureInfo.InvariantCulture) ^ 1;
            _work.Write(
                $"out/{target}/{file}",
                Invariant($"{original[..match.Index]}{changed}{original[(match.Index + match.Length)..]}")
            );
            Assert.NotEmpty(FailureOf(target, match == matches[^1] && target == "cortex-m4" ? "arithmetic" : check)); // the gain's last bit is 2^-16 LSB and reaches no state
        });
    }

    [Fact]
    public void AWeakenedBenchCannotHideAChange()
    {
        Build("vhdl");
        _work.Edit("out/vhdl/spec.vhd", "s1a + scale_up", "s1a - scale_up");
        _work.Edit("out/vhdl/spec_tb.vhd", "assert out_valid = '0' or out_data", "assert true or out_data");
        Assert.Contains("sample 0 is", FailureOf("vhdl", "ghdl-2008"));
    }

    [Fact]
    public void AChangeThatNoVectorShowsStillFailsAndNamesItsLine()
    {
        Build("host");
        _work.Edit("out/host/spec.c", "x > 32767", "x > 32766");
        int line = File.ReadAllLines(_work["out/host/spec.c"]).TakeWhile(text => !text.Contains("32766")).Count() + 1;
        Assert.StartsWith($"spec.c:{line}: \"32767\"", FailureOf("host", "arithmetic"));
        Assert.Equal("passed", (string)_work.Check("host", "gcc")["status"]);
    }

    [Theory]
    [InlineData("host", "spec.c", "x > 32767", "x >= 32767")]
    [InlineData("host", "spec.c", "void spec_init", "#define spec_clip(x) (x)\nvoid spec_init")]
    [InlineData("vhdl", "spec.vhd", "fit(round_shift(", "fit(scale_up(")]
    [InlineData("vhdl", "spec.vhd", "s1a + scale_up", "s1a + 0 + scale_up")]
    public void AChangedNameOrAnAddedTermIsAChange(string target, string file, string before, string after)
    {
        Build(target);
        _work.Edit($"out/{target}/{file}", before, after);
        Assert.Contains("no longer cover", FailureOf(target, "arithmetic"));
    }

    [Fact]
    public void ASlowFilterIsDrivenLongEnoughToSaturateInGhdl()
    {
        string spec = _work.Spec("family = 'butterworth'; sample_rate = 48000; order = 2; cutoff = 5; [target.vhdl]");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        _work.Edit("out/vhdl/spec.vhd", "result := saturate(", "result := fit(");
        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1);
        Assert.Matches(
            @"should be (32767|-32768) \(worst case of the output",
            (string)_work.Check("vhdl", "ghdl-2008")["detail"]
        );
    }

    [Theory]
    [InlineData("host", "spec.c", "void spec_init", "/* 2 + 2 */\n#define REVISION 7\nvoid\r\nspec_init")]
    [InlineData("vhdl", "spec.vhd", "handshake : process", "-- 2 + 2\n    flow_control  :  process")]
    [InlineData("ngspice", "spec.lib", "* Shunt arm", "* Use C0G")]
    public void HarmlessEditsPass(string target, string file, string before, string after)
    {
        Build(target);
        _work.Edit($"out/{target}/{file}", before, after);
        Verify(target).Succeeded();
    }

    [Fact]
    public void MissingFilesFail()
    {
        Verify("host").Exited(2, "no such folder");
        Build("host");
        File.Delete(_work["out/host/spec.h"]);
        Assert.Contains("host/spec.h is missing", FailureOf("host", "gcc"));
    }

    private void Build(string target) =>
        _work.Run("build", _work.Spec(Keys), "--target", target, "-o", _work.Out).Succeeded();

    private Outcome Verify(string target) =>
        _work.Run("verify", _work.Spec(Keys), "--target", target, "-o", _work.Out, "--existing");

    private string FailureOf(string target, string check)
    {
        Verify(target).Exited(1);
        Assert.Equal("failed", (string)_work.Check(target, check)["status"]);
        return (string)_work.Check(target, check)["detail"];
    }
}
