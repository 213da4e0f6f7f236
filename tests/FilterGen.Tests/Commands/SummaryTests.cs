using FilterGen.Cli;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.Commands;

/// <summary>What a build shows in a terminal, and in a pipe.</summary>
public sealed class SummaryTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact, Slow]
    public void ItIsShortUnlessAskedAndNamesEveryCheck()
    {
        string[] arguments = ["build", Repository.Example("voice"), "-o", _work.Out];
        string brief = _work.Run(arguments).Succeeded().Output,
            full = _work.Run([.. arguments, "--verbose"]).Succeeded().Output;

        Assert.InRange(brief.Split('\n').Length, 10, 24);
        Assert.Matches(
            @"proved +overflow, error-bound, silence\n +tested +response, noise, design, handshake, fits\n +not-run +ghdl-93",
            brief
        );
        Assert.All(_work.Report["targets"].AsObject().SelectMany(target => target.Value["checks"].AsArray()), check =>
        {
            Assert.Contains((string)check["name"], brief);
            Assert.Contains((string)check["detail"], full);
        });
    }

    [Theory, Slow]
    [InlineData("", "", true)]
    [InlineData("NO_COLOR=1", "", false)]
    [InlineData("TERM=dumb", "", false)]
    [InlineData("", "| cat", false)]
    public void OnlyATerminalThatWantsColourGetsIt(string variable, string pipe, bool isColoured)
    {
        _work.Spec(Spec.Simple + "; [target.host]");
        string command =
            $"env -u NO_COLOR TERM=xterm {variable} dotnet "
            + $"'{Path.Combine(AppContext.BaseDirectory, "FilterGen.Cli.dll")}' build spec.toml {pipe}";
        string shown = Outside.Run(_work[""], "script", "--quiet", "--return", "--command", command, "/dev/null");
        Assert.Contains("Passed: all", shown);
        Assert.Equal(isColoured, shown.Contains("\e[32m", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(true, false, "\ra long step\rshort      \r           \r")]
    [InlineData(false, true, "a long step\nshort\n")]
    public void ProgressIsOneErasedLineInATerminalAndPlainLinesInALog(bool redraws, bool logsEveryStep, string expected)
    {
        using var error = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(TextWriter.Null, error, ToolRunner.Default, Redraws: redraws)
        {
            Clock = new ManualClock(),
        };
        using (var progress = new StepProgress(terminal, logsEveryStep))
        {
            progress.Start("a long step");
            progress.Start("short");
        }

        Assert.Equal(expected, error.ToString());
    }

    [Fact]
    public void ALogGetsALineOnlyForAStepThatLasts()
    {
        using var error = new StringWriter { NewLine = "\n" };
        var clock = new ManualClock();
        var terminal = new Terminal(TextWriter.Null, error, ToolRunner.Default) { Clock = clock };
        using (var progress = new StepProgress(terminal, logsEveryStep: false))
        {
            progress.Start("short");
            clock.Advance(TimeSpan.FromSeconds(2));
            progress.Start("a long step");
            clock.Advance(TimeSpan.FromSeconds(2));
            clock.Advance(TimeSpan.FromSeconds(2));
            clock.Advance(TimeSpan.FromSeconds(2));
        }

        Assert.Equal("a long step\n", error.ToString());
    }

    [Theory, Slow]
    [InlineData(Spec.Voice, false)]
    [InlineData(Spec.Voice + "; gain = 0.4", false)]
    [InlineData(Spec.Voice + "; gain = 0.6", true)]
    [InlineData(Spec.Simple, false)]
    [InlineData(Spec.Simple + "; gain = 0.1", true)]
    [InlineData("family = 'chebyshev1'; sample_rate = 1000; order = 4; cutoff = 100; ripple = 1; gain = 0.8", false)]
    [InlineData("family = 'equiripple'; sample_rate = 48000; taps = 31; passband = 6000; stopband = 8000", false)]
    [InlineData("family = 'kaiser'; sample_rate = 48000; taps = 41; cutoff = 6000", false)]
    [InlineData("family = 'biquad'; sample_rate = 48000; band = 'peak'; cutoff = 1000; q = 1; boost = 2", true)]
    [InlineData("family = 'biquad'; sample_rate = 48000; band = 'peak'; cutoff = 1000; q = 1; boost = -2", false)]
    [InlineData("family = 'biquad'; sample_rate = 48000; band = 'lowpass'; cutoff = 1000; q = 1", true)]
    public void SaturationIsALineOfTheSummaryAndAWarningOnlyWhereASineIsLiftedBeyondTheRipple(string keys, bool warns)
    {
        Outcome built = _work.Run("build", _work.Spec(keys), "--target", "host", "-o", _work.Out).Succeeded();
        Assert.Matches(@"The worst-case input comes out [\d.]+ times as large", built.Output);
        Assert.Equal(warns ? 1 : 0, _work.Report["warnings"].AsArray().Count);
        Assert.Matches(warns ? "^warning: the design lifts a sine by" : "^$", built.Error);
    }
}
