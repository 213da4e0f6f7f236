using System.Text.RegularExpressions;
using FilterGen.Cli;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Commands;

public sealed class InitCommandTests : IDisposable
{
    private readonly Workspace _work = new();

    public static TheoryData<string> Jobs => [.. Starter.All.Select(starter => starter.Job)];

    private IEnumerable<string> Files => Directory.GetFileSystemEntries(_work[""]).Select(Path.GetFileName).Order();

    public void Dispose() => _work.Dispose();

    [Theory, Slow]
    [MemberData(nameof(Jobs))]
    public async Task EveryStarterBuildsAndFitsTheSchemaWithAndWithoutItsOptionalKeys(string job)
    {
        _work.Run("init", job, "-o", _work["first.toml"]).Succeeded();
        string plain = File.ReadAllText(_work["first.toml"]),
            full = Regex.Replace(plain, @"^# (?=\w+ = |\[target)", "", RegexOptions.Multiline);
        Assert.NotEqual(plain, full);
        Assert.Equal(
            [
                [],
                [],
            ],
            await SpecificationSchema.FaultsAsync(plain, full)
        );

        foreach (string spec in new[] { _work["first.toml"], _work.Write("full.toml", full) })
        {
            _work.Run("build", spec, "-o", _work.Out).Succeeded();
            Assert.NotEmpty(_work.Report["targets"].AsObject());
        }
    }

    [Fact]
    public void EveryStarterIsAJobInTheHelpAndTheManual()
    {
        string[] jobs =
        [
            .. Directory.GetFiles(Path.Combine(Repository.Root, "starters")).Select(Path.GetFileNameWithoutExtension),
        ];
        Assert.Equal(jobs.Order(), Starter.All.Select(starter => starter.Job).Order());
        Assert.All(jobs, job => Assert.Contains($"{job}: ", _work.Run("init", "--help").Succeeded().Output));
        Assert.All(jobs, job =>
            Assert.Contains($"| `{job}`", File.ReadAllText(Path.Combine(Repository.Root, "docs", "building.md")))
        );
    }

    [Fact, Slow]
    public void AloneItWritesAStarterAndTheSchemaThatItPointsAt()
    {
        Outside.Run(_work[""], "dotnet", typeof(Program).Assembly.Location, "init");

        Assert.Equal(["filter.toml", "filtergen.schema.json"], Files);
        Assert.Equal(["cortex-m4"], Filter.Load(_work["filter.toml"]).Targets);
        Assert.Equal(
            SpecificationSchema.Text,
            File.ReadAllText(_work[File.ReadLines(_work["filter.toml"]).First()["#:schema ".Length..]])
        );
    }

    [Fact, Slow]
    public void ABareNameGetsItsExtension()
    {
        Outside.Run(_work[""], "dotnet", typeof(Program).Assembly.Location, "init", "notch", "hum");
        Assert.Equal(["filtergen.schema.json", "hum.toml"], Files);
    }

    [Theory]
    [InlineData("@my.toml", "my.toml", "cortex-m4")]
    [InlineData("fpga @my.toml", "my.toml", "vhdl")]
    [InlineData("@my.toml fpga", "my.toml", "vhdl")]
    [InlineData("-o @new/my.toml LC", "new/my.toml", "ngspice")]
    [InlineData("ladder @", "filter.toml", "ngspice")]
    [InlineData("ladder -o @new/", "new/filter.toml", "ngspice")]
    public void TheJobAndTheFileComeInAnyWay(string words, string file, string target)
    {
        Init(words).Exited(0, $"Wrote {_work[file]}", $"filtergen build \"{_work[file]}\"");
        Assert.Equal([target], Filter.Load(_work[file]).Targets);
    }

    [Fact]
    public void ItReplacesNoFile()
    {
        _work.Run("init", _work.Write("mine.toml", "")).Exited(2, "mine.toml: this file exists", "Name another");
        Assert.Equal(["mine.toml"], Files);

        _work.Write("filtergen.schema.json", "{}");
        Init("@second.toml").Exited(0, "not this release's schema", "filtergen schema -o");
        Assert.Equal(
            ("", "{}"),
            (File.ReadAllText(_work["mine.toml"]), File.ReadAllText(_work["filtergen.schema.json"]))
        );
    }

    [Fact]
    public void ASecondStarterSharesTheSchema()
    {
        Init("@first.toml").Exited(0, "filtergen.schema.json", "For another job");
        Assert.DoesNotContain("schema", Init("fir @second.toml").Succeeded().Error);
    }

    [Theory]
    [InlineData("fgpa @my.toml", "Did you mean fpga?")]
    [InlineData("voice", "end the name in .toml")]
    [InlineData("fpga --force", "init has no \"--force\"")]
    [InlineData("@a.toml -o @b.toml", "Name it once")]
    [InlineData("fpga -o ", "needs a name")]
    [InlineData("@taken/my.toml", "cannot be written")]
    public void ASlipWritesNothing(string words, string remedy)
    {
        _work.Write("taken", "");
        Init(words).Exited(2, remedy);
        Assert.Equal(["taken"], Files);
    }

    /// <summary>An @ stands for the workspace.</summary>
    private Outcome Init(string words) =>
        _work.Run(["init", .. words.Split(' ').Select(word => word is ['@', .. var path] ? _work[path] : word)]);
}
