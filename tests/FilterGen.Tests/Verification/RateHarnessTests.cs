using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.Verification;

/// <summary>Plants faults in the C of a change of rate, and requires its harness to find each.</summary>
[Slow]
public sealed class RateHarnessTests
{
    private static readonly HandChain Decimator = new HandChain(12, 12).Taps(1, 3, 8, 33, 70, 91, 70, 33);

    [Theory]
    [InlineData("spec.c", "* 91", "* 90", @"output \d+ is -?\d+, and should be")]
    [InlineData("spec.c", "state->wait = i - taken;", "state->wait = 0;", @"returns \d+, and should return")]
    [SweepData("spec.c", "i < sizeof *state", "i < 2 * sizeof(size_t)", "should be")]
    [SweepData("spec.c", "state->filled, 4);", "state->filled, 3);", "should be")]
    [SweepData("spec.c", "x > 2047 ? 2047 : x", "x > 2047 ? 2046 : x", "should be")]
    [SweepData(
        "spec.c",
        "(int16_t)spec_clip_input(in[i])",
        "(int16_t)(in[i] + 0 * spec_clip_input(0))",
        "beyond the width"
    )]
    [InlineData(
        "spec.c",
        "state->wait = i - taken;",
        "state->wait = i - taken; if (out == start) *out = 0;",
        "writes beyond"
    )]
    [InlineData("spec.h", "+ 2u) / 3u", "+ 3u) / 3u", @"MAX_OUTPUT\(\d+\) is \d+, and should be")]
    [SweepData("spec.h", "INPUT_BITS 12", "INPUT_BITS 13", "sample widths")]
    [InlineData("spec.c", "&states[channel]", "&states[0]", "in frames, ")]
    public void APlantedFaultFails(string file, string before, string after, string detail)
    {
        var code = new RateCode(Decimator, "host", "channels = 2");
        code.Edit(file, before, after);

        Check check = code.RunOnCore();

        Assert.Equal(CheckStatus.Failed, check.Status);
        Assert.Matches(detail, check.Detail);
    }

    [Fact]
    public void AFaultThatOnlyARecordingShowsFailsWithIt()
    {
        var code = new RateCode(Decimator, "host");
        code.Edit("spec.c", "spec_clip_input(in[i])", "spec_clip_input(in[i] == 23456 ? 0 : in[i])");

        Assert.Equal(CheckStatus.Passed, code.RunOnCore().Status);
        Assert.EndsWith("(mine)", code.RunOnCore(new("mine", [1, 2, 3, 23456])).Detail);
    }

    [Fact]
    public void TheWrongOrderOfBitsFails()
    {
        var code = new RateCode(new HandChain(1, 16).Allpass(1, 2, 2), "host");
        code.Edit("spec.c", "in[i] >> shift", "in[i] >> (7 - shift)");

        Assert.Contains("should be", code.RunOnCore().Detail);
    }

    [Fact]
    public void StatesThatFillASmallCoreFailItsBudget()
    {
        var code = new RateCode(new HandChain().Fir(1, 2, 101), "avr", "channels = 12");

        Check ram = code.Realisation.Simulate().Checks.Single(check => check.Name == "ram");

        Assert.Equal(CheckStatus.Failed, ram.Status);
        Assert.Contains("Set channels = ", ram.Detail);
    }
}
