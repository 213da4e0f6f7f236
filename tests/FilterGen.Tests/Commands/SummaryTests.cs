using FilterGen.Cli;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.Commands;

/// <summary>What a build shows in a terminal, and in a pipe.</summary>
public sealed class SummaryTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ItIsShortUnlessAskedAndNamesEveryCheck()
    {
        string[] arguments = ["build", Repository.Example("voice"), "-o", _work.Out];
        string brief = _work.Run(arguments).Succeeded().Output, full = _work.Run([.. arguments, "--verbose"]).Succeeded().Output;

        Assert.InRange(brief.Split('\n').Length, 10, 24);
        Assert.Matches(@"proved +overflow, error-bound, silence\n +tested +response, noise, design, handshake\n +not-run +ghdl-93", brief);
        Assert.All(_work.Report["targets"].AsObject().SelectMany(target => target.Value["checks"].AsArray()), check =>
        {
            Assert.Contains((string)check["name"], brief);
            Assert.Contains((string)check["detail"], full);
        });
    }

    [Theory]
    [InlineData("", "", true)]
    [InlineData("NO_COLOR=1", "", false)]
    [InlineData("TERM=dumb", "", false)]
    [InlineData("", "| cat", false)]
    public void OnlyATerminalThatWantsColourGetsIt(string variable, string pipe, bool isColoured)
    {
        _work.Spec(Spec.Simple + "; [target.host]");
        string command = $"env -u NO_COLOR TERM=xterm {variable} dotnet '{Path.Combine(AppContext.BaseDirectory, "FilterGen.Cli.dll")}' build spec.toml {pipe}";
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
        using (var progress = new StepProgress(new Terminal(TextWriter.Null, error, ToolRunner.Default, Redraws: redraws), logsEveryStep))
        {
            progress.Start("a long step");
            progress.Start("short");
        }

        Assert.Equal(expected, error.ToString());
    }
}
