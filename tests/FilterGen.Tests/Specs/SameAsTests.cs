using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>Circuit targets that take another's parts, and the keys that same_as refuses.</summary>
public sealed class SameAsTests : IDisposable
{
    private const string Preselector =
        "family = 'chebyshev1'; band = 'bandpass'; passband = [7e6, 7.3e6]; stopband = [4e6, 14e6]; "
        + "ripple = 0.5; attenuation = 50; "
        + "[target.ngspice]; source = 50; load = 50; topology = 'coupled'; inductance = 2e-6; inductor_q = 150; "
        + "series = 'E24'; "
        + "insertion_loss = 3; part_tolerance = '2%'; trials = 100";

    private const string Note = "There is no [target.ltspice], so this is the circuit of [target.ngspice].";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory, Slow]
    [InlineData("", true)]
    [InlineData("; [target.ltspice]; same_as = 'ngspice'", false)]
    public void ACircuitTargetWithNoTableOrWithSameAsTakesTheOthersParts(string table, bool saysSo)
    {
        string spec = _work.Spec(Preselector + table);
        _work.Run("build", spec, "--target", "ngspice", "-o", _work.Out).Succeeded();
        JsonNode leader = _work.Report["targets"]["ngspice"];
        string summary = _work.Run("build", spec, "--target", "ltspice", "-o", _work.Out).Succeeded().Output;
        JsonNode follower = _work.Report["targets"]["ltspice"];

        Assert.Equal("coupled", (string)follower["topology"]);
        Assert.Equal(50, (double)follower["load_ohm"]);
        Assert.Equal(leader["elements"].ToJsonString(), follower["elements"].ToJsonString());
        Assert.Equal("passed", (string)_work.Check("ltspice", "same_as")["status"]);
        Assert.Equal(saysSo, summary.Contains(Note, StringComparison.Ordinal));
    }

    [Fact]
    public void ResponseSaysWhoseCircuitItDescribes()
    {
        string spec = _work.Spec(Preselector);
        Outcome borrowed = _work.Run("response", spec, "--target", "ltspice", "--at", "7.1M").Exited(0, Note);
        Assert.Equal(_work.Run("response", spec, "--target", "ngspice", "--at", "7.1M").Output, borrowed.Output);
    }

    [Fact]
    public void ALineIsSharedToo()
    {
        string keys =
            $"{Spec.TwistedPair}; length = 10; source = 100; load = 100; [target.ltspice]; topology = 'cells'; "
            + "[target.ngspice]; same_as = 'ltspice'";
        _work.Run("build", _work.Spec(keys), "-o", _work.Out).Succeeded();
        Assert.Equal("cells", (string)_work.Report["targets"]["ngspice"]["topology"]);
        Assert.Equal("passed", (string)_work.Check("ngspice", "same_as")["status"]);
    }

    [Theory]
    [InlineData(
        "[target.ngspice]; [target.ltspice]; same_as = 'ngspice'; load = 75",
        "target.ltspice.load: with same_as, the parts come from ngspice"
    )]
    [InlineData("[target.ngspice]; same_as = 'host'", "\"host\" is not available")]
    [InlineData("[target.host]; same_as = 'ngspice'", "\"ngspice\" is not available")]
    [InlineData(
        "[target.ngspice]; same_as = 'ltspice'; [target.ltspice]; same_as = 'ngspice'",
        "ltspice itself follows ngspice"
    )]
    [InlineData(
        "[target.vhdl]; [target.host]; same_as = 'vhdl'; fidelity = 80",
        "target.host.fidelity: with same_as, the datapath comes from vhdl"
    )]
    public void WhatCannotBeSharedIsRefused(string tables, string message) =>
        _work.Run("build", _work.Spec($"{Spec.Voice}; {tables}"), "-o", _work.Out).Exited(2, message);
}
