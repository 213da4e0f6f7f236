using FilterGen.BackEnds.C;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Building;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Specs;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.Verification;

/// <summary>For each check of a digital target, a planted fault that makes that very check fail.</summary>
public sealed class DatapathCheckTests : IDisposable
{
    private const string Voice = Spec.Voice + "; [target.host]; structure = 'df2t'";
    private const string Keeps = "the simulator keeps";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(Spec.Voice, "; gain = -0.6")]
    [InlineData(Spec.Simple, "; gain = 0.2")]
    public void ResponseFailsForAFilterOutsideItsLimits(string keys, string fault) =>
        Assert.Contains("response", Failures(Swapped(keys, keys + fault)));

    [Fact]
    public void NoiseFailsForAnOutputInCoarserStepsThanAllowed()
    {
        FixedPointFilter coarse = Spec.Realise(Spec.Voice + "; [target.vhdl]; max_noise = 1.5", "vhdl");
        Assert.Contains("noise", Failures(coarse with { Options = coarse.Options with { MaxNoiseLsb = 0.6 } }));
    }

    [Fact]
    public void NoiseFailsOnItsPredictionWhereTheTestsCannotMeasureIt()
    {
        FixedPointFilter slow = Spec.Realise(
            "family = 'butterworth'; order = 2; cutoff = 5; sample_rate = 125e6",
            "vhdl"
        );
        Assert.Equal(
            ["noise"],
            Failures(slow with { Options = slow.Options with { MaxNoiseLsb = 0.2 } }, longest: 1 << 12)
        );
    }

    [Fact]
    public void OverflowFailsForAValueBeyondItsProvedRange() =>
        Assert.Contains("overflow", Failures(WithGainTimes(Voice, 1.01)));

    [Fact]
    public void ErrorBoundFailsForAnErrorOfOneLsb() =>
        Assert.Equal(["error-bound"], Failures(WithGainTimes(Voice, 1 - 1e-5)));

    [Fact]
    public void SilenceFailsWhereTheOutputSticksUnderZero()
    {
        // Rounded down at the output too, the states' last few bits show as -1 for ever.
        FixedPointFilter sound = Spec.Realise(
            "family = 'butterworth'; order = 2; cutoff = 10; sample_rate = 1000; [target.vhdl]; structure = 'df2t'",
            "vhdl"
        );
        Node[] nodes = [.. sound.Datapath.Nodes];
        int rounder = sound.Datapath.OutputRounding.Value;
        nodes[rounder] = nodes[rounder] with { Operation = Operation.ShiftFloor };
        Assert.Contains("silence", Failures(sound.WithNodes(nodes)));
    }

    [Fact]
    public void DesignAloneFailsForCoefficientsThatKeepOnlyTheMask()
    {
        FixedPointFilter loose = Spec.Realise(Spec.Voice + "; [target.vhdl]; fidelity = 'mask'", "vhdl");
        FixedPointFilter held = loose with { Options = loose.Options with { Fidelity = FidelityLimit.Default } };
        Assert.Empty(Failures(loose));
        Assert.Equal(["design"], Failures(held));
        Assert.Contains("(at least 60), with the greatest error at", DetailOf(held, "design"));
    }

    /// <summary>
    /// The reported coefficients are right in each case, so only the simulator's output can show the fault.
    /// </summary>
    [Theory, Slow]
    [InlineData("", 0.9992, Keeps)]
    [InlineData("", 0.9987, "the simulator departs from the design")]
    [InlineData("; fidelity = 40", 0.9987, Keeps)]
    [InlineData("; fidelity = 40", 0.988, "the simulator departs from the design")]
    [InlineData("; fidelity = 'mask'", 0.988, Keeps)]
    [InlineData("; fidelity = 'mask'", 0.93, "outside the limits of the response")]
    public void DesignHoldsTheSimulatorToTheLimitOfTheSpecification(string limit, double factor, string detail)
    {
        FixedPointFilter sound = WithGainTimes(Voice, factor);
        FidelityLimit asked = ((DigitalRequest)Spec.Parse(Voice + limit).Targets[0]).Limits.Fidelity;
        FixedPointFilter broken = sound with { Options = sound.Options with { Fidelity = asked } };
        Assert.Equal(detail != Keeps, Failures(broken).Contains("design"));
        Assert.Contains(detail, DetailOf(broken, "design"));
    }

    [Fact]
    public void FitFailsForAFilterThatLeavesTheExactResponse()
    {
        const string Keys = Spec.HalfDerivative + "; sample_rate = 48000; fit = [100, 5000]; [target.host]";
        Specification specification = Spec.Parse(Keys);
        FixedPointFilter sound = Spec.Realise(Keys, "host");
        FixedPointFilter louder = sound with { Quantised = ((Cascade)sound.Quantised).Scaled(1.03) };
        var job = new BuildJob(specification.Name, specification.Filter, sound.Design, specification.Targets);
        var realisation = new CRealisation(job, (CRequest)specification.Targets[0], louder);
        Assert.Equal(CheckStatus.Failed, realisation.Simulate().Checks.Single(check => check.Name == "fit").Status);
    }

    [Theory]
    [InlineData("host", "cortex-m4", "", "outputs differ from those of cortex-m4")]
    [InlineData("vhdl", "host", "", "outputs differ from those of host")]
    [InlineData("ltspice", "ngspice", "series = 'E24'", "the response differs from that of ngspice")]
    public void SameAsFailsForATargetThatSearchedOnItsOwn(string follower, string leader, string keys, string failure)
    {
        RealisedTarget following = Spec.Target(
            $"{Spec.Voice}; [target.{leader}]; {keys}; [target.{follower}]; same_as = '{leader}'",
            follower
        );
        RealisedTarget straying = following with { Realisation = Spec.Target(Spec.Voice, follower).Realisation };
        Assert.Equal(CheckStatus.Passed, following.Simulate().Checks.Single(check => check.Name == "same_as").Status);

        Check check = straying.Simulate().Checks.Single(check => check.Name == "same_as");
        Assert.Equal(CheckStatus.Failed, check.Status);
        Assert.Contains(failure, check.Detail);
    }

    [Fact]
    public void RealisationFailsForARequestThatCannotBeMet()
    {
        _work.Run("build", _work.Spec(Spec.Simple + "; [target.host]; max_noise = 0.2"), "-o", _work.Out).Exited(1);
        Assert.Equal("failed", (string)_work.Check("host", "realisation")["status"]);
    }

    /// <summary>MutationTests has many more edits for the host and the Cortex-M4.</summary>
    [Theory, Slow]
    [InlineData("cortex-m0", "qemu")]
    [InlineData("rv32imac", "qemu")]
    [InlineData("avr", "simavr")]
    public void EachEmulatorFailsForAnEditedFile(string target, string emulator)
    {
        string spec = _work.Spec($"{Spec.Simple}; [target.{target}]; optimize = 'size'");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        _work.Edit($"out/{target}/spec.c", " = 0;", " = 99999;");
        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1);
        Assert.All([emulator, "gcc", "arithmetic"], name =>
            Assert.Equal("failed", (string)_work.Check(target, name)["status"])
        );
    }

    private static string[] Failures(FixedPointFilter filter, int longest = 1 << 15) =>
        [
            .. GuaranteeChecks
                .Run(filter, longest)
                .Checks.Where(check => check.Status == CheckStatus.Failed)
                .Select(check => check.Name),
        ];

    private static string DetailOf(FixedPointFilter filter, string name) =>
        GuaranteeChecks.Run(filter, longest: 1 << 15).Checks.Single(check => check.Name == name).Detail;

    /// <summary>The last multiply is changed, and nothing that is reported or proved knows of it.</summary>
    private static FixedPointFilter WithGainTimes(string keys, double factor)
    {
        FixedPointFilter sound = Spec.Realise(keys, "host");
        Node gain = sound.Datapath.Nodes.Last(node => node.Operation == Operation.Multiply);
        Node changed = gain with { Constant = (long)(gain.Constant * factor) };
        return sound.WithNodes(sound.Datapath.Nodes.Replace(gain, changed));
    }

    /// <summary>Another filter's datapath, coefficients and proof, under this one's design and limits.</summary>
    private static FixedPointFilter Swapped(string keys, string otherKeys)
    {
        FilterRequest wanted = Spec.Parse(keys).Filter;
        FixedPointFilter other = Spec.Realise(otherKeys, "host");
        ResponseGuarantee response = ResponseGuarantee.Measure(
            wanted,
            wanted.Digital,
            other.Quantised,
            other.Options.ToleranceDb
        );
        return other with { Design = wanted.Digital, Response = response };
    }
}
