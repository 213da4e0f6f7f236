using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>
/// Released/ holds target files and templates as version 0.1.0 shipped them, and as a user may have copied them. They
/// must keep working, so they are never edited.
/// </summary>
[Slow]
public sealed class ReleasedFileTests : IDisposable
{
    private const string Taps = "family = 'kaiser'; sample_rate = 48000; taps = 11; cutoff = 6000";
    private const string Line = $"{Spec.TwistedPair}; length = 1000; source = 'matched'; load = 'matched'";
    private const string Delayed = $"{Line}; sample_rate = 10e6; fit = [1e4, 1e6]; tolerance = 0.5";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(Spec.Simple, "cortex-m0")]
    [InlineData(Taps, "cortex-m0")]
    [InlineData(Delayed, "cortex-m0")]
    [InlineData(Spec.Simple, "ecp5")]
    [SweepData(Taps, "ecp5")]
    [SweepData(Delayed, "ecp5")]
    [InlineData(Spec.Simple, "ngspice")]
    [InlineData(Line, "ngspice")]
    public void TheyStillGiveFilesThatPassInTheRealTools(string keys, string target)
    {
        string released = Path.Combine(Repository.Root, "tests/FilterGen.Tests/Specs/Released");
        string folders = $"target_folder = '{released}/targets'\ntemplate_folder = '{released}/templates'\n";
        string spec = _work.Write("spec.toml", folders + Spec.Toml($"{keys}; [target.released-{target}]"));

        _work.Run("verify", spec, "-o", _work.Out).Succeeded();
        Assert.True((bool)_work.Report["passed"]);
    }
}
