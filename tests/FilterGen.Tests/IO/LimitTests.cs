using FilterGen.Tests.Support;

namespace FilterGen.Tests.IO;

/// <summary>
/// The limits of docs/limits.md. A refusal's cost is bounded by what it allocates, which unlike time is the same on
/// every machine.
/// </summary>
public sealed class LimitTests : IDisposable
{
    private const int MaxBytes = 64 << 20;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("a = ", "[", "values nest more than 16 deep")]
    [InlineData("a = ", "[\n", "spec.toml:17: values nest")]
    [InlineData("a = ", "{b=", "values nest more than 16 deep")]
    [InlineData("", "a.", "keys nest more than 16 deep")]
    [InlineData("[", "'a' . ", "keys nest more than 16 deep")]
    [InlineData("a = {", "b.", "keys nest more than 16 deep")]
    [InlineData("a = [", "1,", "limit of 50000 words")]
    [InlineData("a = [", "\n", "limit of 50000 words")]
    [InlineData("a = \"", "\\q", "limit of 50000 words")]
    [InlineData("", "=", "limit of 50000 words")]
    [InlineData("", "[[a.b]]\n", "limit of 2000 keys")]
    [InlineData("", "x\n", "limit of 2000 keys")]
    [InlineData("", "\0", "a binary file")]
    [InlineData("#", "#\n", "Add [filter]")]
    public void AMegabyteOfOneThingIsRefusedInLittleMemory(string start, string run, string message) =>
        AssertRefuses(message, "design", _work.Write("spec.toml", start + Repeated(run, 1_000_000)));

    [Theory]
    [InlineData("family = 'butterworth'; cutoff = 1; order = 501", "from 1 to 500")]
    [InlineData("family = 'papoulis'; cutoff = 1; order = 101", "from 1 to 100")]
    [InlineData("family = 'kaiser'; sample_rate = 9; cutoff = 1; taps = 4096", "from 2 to 4095")]
    [InlineData(Spec.HalfDerivative + "; sample_rate = 9; taps = 1e9", "from 1 to 4095")]
    [InlineData("family = 'butterworth'; cutoff = 1; order = 99; zeros = 51", "from 0 to 50")]
    public void ASizePastItsLimitIsRefused(string keys, string message) =>
        AssertRefuses(message, "design", _work.Spec(keys));

    [Theory]
    [InlineData("0.5\n", 4096 * 4, "has 4096 values, and the limit is 4095")]
    [InlineData("0.5\n", 49_000 * 4, "taps.csv:10001: here the file passes the limit of 10000 lines")]
    [InlineData("1\n", 4_000_000, "limit of 50000 words")]
    [InlineData("[", 4_000_000, "limit of 50000 words")]
    [InlineData(" ", 5_000_000, "limit of 4194304 characters")]
    public void TooManyCoefficientsAreRefused(string run, int length, string message)
    {
        _work.Write("taps.csv", Repeated(run, length));
        AssertRefuses(message, "design", _work.Spec("family = 'imported'; sample_rate = 1; file = 'taps.csv'"));
    }

    [Theory]
    [InlineData("1,", 2050, "limit is 1024 channels")]
    [InlineData("1", 20_000_000, "in.csv:1: this row is longer than the limit of 65536")]
    [InlineData("\0", 100, "neither WAV nor CSV")]
    public void TooWideARowOfSamplesIsRefused(string run, int length, string message) =>
        AssertRefuses(
            message,
            "run",
            _work.Spec(Spec.Simple),
            _work.Write("in.csv", Repeated(run, length)),
            _work["out.csv"]
        );

    [Fact]
    public void TooManyNamedZerosAreRefused() =>
        AssertRefuses(
            "the limit is 50",
            "design",
            _work.Spec($"family = 'butterworth'; cutoff = 1; order = 99; zeros = [{Repeated("2,", 102)}]")
        );

    [Fact]
    public void TheLongestListOfTapsFitsInASpecification()
    {
        string taps = Repeated("  -1.2345678901234567e-05, # a tap\n", 4095 * 35);
        Assert.Equal(
            4095,
            _work
                .Run("design", _work.Spec($"family = 'imported'; sample_rate = 1; coefficients = [\n{taps}]"), "--json")
                .Json["digital"]["taps"]
                .AsArray()
                .Count
        );
    }

    private static string Repeated(string run, int length) =>
        string.Concat(Enumerable.Repeat(run, length / run.Length));

    private void AssertRefuses(string message, params string[] arguments)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Outcome outcome = _work.Run(arguments).Exited(2, message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MaxBytes);
        Assert.InRange(outcome.Error.Length, 0, 1000);
    }
}
