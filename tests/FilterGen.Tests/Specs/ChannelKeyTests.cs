using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>What the key channels does to a build, without outside tools.</summary>
public sealed class ChannelKeyTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void OneChannelStillGivesTheFunctionAndNoKeyGivesNone()
    {
        Build("[target.host]; channels = 1; [target.cortex-m4]").Succeeded();

        Assert.Contains("#define SPEC_CHANNELS 1\n", File.ReadAllText(_work["out/host/spec.h"]));
        Assert.Contains("void spec_process_frames(", File.ReadAllText(_work["out/host/spec.c"]));
        Assert.DoesNotContain("frames", File.ReadAllText(_work["out/cortex-m4/spec.h"]));
        Assert.Null(_work.Report["targets"]["cortex-m4"]["channels"]);
        string page = File.ReadAllText(_work["out/report.html"]);
        Assert.Equal(2, page.Split("spec_process_frames(states, in, out, frames);").Length);
    }

    [Fact]
    public void AFollowerKeepsItsOwnChannels()
    {
        Build(
                "[target.cortex-m4]; channels = 8; [target.host]; same_as = 'cortex-m4'; channels = 2; "
                    + "[target.rv32imac]; same_as = 'cortex-m4'"
            )
            .Succeeded();

        Assert.Equal(8, (int)_work.Report["targets"]["cortex-m4"]["channels"]);
        Assert.Contains("#define SPEC_CHANNELS 2\n", File.ReadAllText(_work["out/host/spec.h"]));
        Assert.DoesNotContain("CHANNELS", File.ReadAllText(_work["out/rv32imac/spec.h"]));
    }

    [Fact]
    public void AnHdlTargetTakesOnlyOneChannel()
    {
        Build("[target.vhdl]; channels = 2").Exited(2, "spec.toml:7", "target.vhdl.channels", "one core for each");
        Build("[target.vhdl]; channels = 1").Succeeded();
    }

    [Fact]
    public void StatesThatFillASmallCoreAreRefusedWithACountThatFits()
    {
        // A biquad has two states of four bytes, and the chip 2,048 bytes.
        string error = Build("[target.avr]; channels = 256").Exited(1, "at least 2048 bytes").Error;

        string remedy = error[error.IndexOf("channels = ", StringComparison.Ordinal)..].Split(" to ")[0];
        Assert.DoesNotContain("note:", Build($"[target.avr]; {remedy}").Succeeded().Output);
        Assert.Contains(
            "The states of 200 channels take about 1600 bytes",
            Build("[target.avr]; channels = 200").Succeeded().Output
        );
    }

    private Outcome Build(string targets) =>
        _work.Run("build", _work.Spec($"{Spec.Simple}; {targets}"), "-o", _work.Out);
}
