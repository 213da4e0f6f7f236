using FilterGen.Specs.TargetFiles;
using FilterGen.Targets;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.Verification;

public class ToolRunnerTests
{
    [Fact, Slow]
    public void ArgumentsReachTheProgramWithoutAShell() =>
        Assert.Equal("$HOME; `id` *\n", Run(ToolRunner.Default, ["echo", "{name}; `id`", "*"]).Output);

    [Fact, Slow]
    public void AProgramIsStoppedAtItsTimeLimit() =>
        Assert.Contains(
            "sleep was stopped at its time limit",
            Run(ToolRunner.Default with { TimeLimit = TimeSpan.FromMilliseconds(100) }, ["sleep", "600"]).Failure
        );

    [Fact, Slow]
    public void TheFirstFailureEndsTheRun() =>
        Assert.StartsWith("false failed with exit code 1", Run(ToolRunner.Default, ["false"], ["true"]).Failure);

    [Fact]
    public void EveryToolOfEveryTargetHasAPackage() =>
        Assert.All(TargetCatalog.BuiltIn.All, target =>
            Assert.Equal(target.Packages.Keys.Order(), target.Runs.SelectMany(run => run.Tools).Distinct().Order())
        );

    private static ToolResult Run(ToolRunner runner, params ImmutableArray<ImmutableArray<string>> commands) =>
        runner.Run(new ToolRun("test", "test", [], commands, Bench.Delivered), "$HOME", [], resultFile: null);
}
