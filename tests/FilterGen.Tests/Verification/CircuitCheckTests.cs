using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.BackEnds.Spice.Ladders;
using FilterGen.BackEnds.Spice.TwoPorts;
using FilterGen.Circuits;
using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Targets;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.Verification;

/// <summary>
/// Each check of a circuit fails on a planted fault. MutationTests has more for an ideal ladder's sweep, and
/// TwoPortCircuitTests for a two-port's sweep and step.
/// </summary>
public sealed class CircuitCheckTests : IDisposable
{
    private const string Sized = "family = 'chebyshev1'; order = 5; passband = 1e6; ripple = 0.5";
    private const string Masked = Sized + "; stopband = 2.5e6; attenuation = 40";
    private const string Real = "series = 'E24'; inductor_q = 200";
    private const string Cable = Spec.TwistedPair + "; length = 100; fit = [1e4, 2e6]; load = 100";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData(Real)]
    public void DesignFailsForASynthesisThatIsOnePartInAThousandOut(string parts)
    {
        Assert.Equal(CheckStatus.Passed, StatusWith(Masked, parts, factor: 1, "design"));
        Assert.Equal(CheckStatus.Failed, StatusWith(Masked, parts, factor: 1.001, "design"));
    }

    [Fact]
    public void AnalysisFailsForAChainModelThatLeavesOutTheLosses()
    {
        LadderCircuit circuit = Spec.Circuit(Masked, Real);
        LadderChecks checks = ChecksOf(circuit);
        Assert.Equal(CheckStatus.Passed, checks.CheckModel(circuit.Model).Status);
        Assert.Equal(CheckStatus.Failed, checks.CheckModel(new ChainModel(circuit.Wired.Ladder, default)).Status);
    }

    [Fact]
    public void ResponseFailsForAPartThatBreaksTheMask()
    {
        Assert.Equal(CheckStatus.Passed, StatusWith(Masked, "", factor: 1, "response"));
        Assert.Equal(CheckStatus.Failed, StatusWith(Masked, "", factor: 1.5, "response"));
    }

    [Theory]
    [InlineData(Sized, "series = 'E12'; tolerance = 1e-4")]
    [InlineData("family = 'butterworth'; band = 'bandpass'; order = 3; cutoff = [7e6, 7.002e6]", "series = 'E12'")]
    [InlineData(Masked, "inductor_q = 5")]
    public void ResponseFailsForPartsThatAreTooCoarseOrTooLossy(string filter, string parts)
    {
        _work.Run("build", _work.Spec($"{filter}; [target.ngspice]; {parts}"), "-o", _work.Out).Exited(1);
        Assert.Equal("failed", (string)_work.Check("ngspice", "response")["status"]);
    }

    [Fact]
    public void ExactValuesAreNotCheckedAgainstThemselves()
    {
        LadderCircuit circuit = Spec.Circuit(Sized, "inductor_q = 5; tolerance = 0.01; part_tolerance = '1%'");
        IEnumerable<Check> checks = ChecksOf(circuit).RunBuiltIn();
        Assert.Equal(["design", "analysis"], checks.Select(check => check.Name));
    }

    [Fact]
    public void RealisationFailsWhereThereIsNoLadder()
    {
        string spec = _work.Spec($"{Sized}; [target.ngspice]; source = 0; first = 'shunt'");
        _work.Run("build", spec, "-o", _work.Out).Exited(1);
        Assert.Equal("failed", (string)_work.Check("ngspice", "realisation")["status"]);
    }

    [Fact]
    public void DesignFailsForALineOfTooFewCells()
    {
        TwoPortCircuit built = TwoPortOf(Cable, cells: true);
        var coarse = new LineLadder(built.Goal, (Line)built.Goal.Port, built.CellCount.Value / 2);
        Assert.Equal(CheckStatus.Passed, ChecksOf(built).RunBuiltIn().Single().Status);
        Assert.Equal(CheckStatus.Failed, ChecksOf(coarse).RunBuiltIn().Single().Status);
    }

    [Theory]
    [InlineData("resistance = 0; inductance = 9e-6; capacitance = 6e-13; length = 9e5; fit = [0, 5e14]")]
    [InlineData("resistance = 3e-6; inductance = 0; capacitance = 3e-9; length = 1e-4; fit = [1e-4, 7e6]")]
    public void RoundingDoesNotFailTheDesignOfAVeryLongOrVeryShortLine(string line)
    {
        TwoPortCircuit circuit = TwoPortOf($"family = 'line'; {line}", cells: false);
        Assert.Equal(CheckStatus.Passed, ChecksOf(circuit).RunBuiltIn().Single().Status);
    }

    [Theory]
    [InlineData(Cable, false)]
    [InlineData(Cable, true)]
    [InlineData(Spec.Section + "; section = 'tee'; alpha = 0.8; load = 316", false)]
    public void DesignFailsForANetlistThatIsNotThatOfTheChainMatrix(string keys, bool cells)
    {
        TwoPortCircuit circuit = TwoPortOf(keys, cells);
        Netlist netlist = circuit.ToNetlist();
        var leak = new Resistor("Rx", Netlist.Output, Netlist.Reference, 1000 * circuit.Goal.Port.NominalOhms);
        Assert.Equal(CheckStatus.Passed, ChecksOf(circuit).CheckDesign(netlist).Status);

        Check faulty = ChecksOf(circuit).CheckDesign(netlist.ConnectedTo(leak));
        Assert.Equal(CheckStatus.Failed, faulty.Status);
        Assert.Contains("nodal analysis differs", faulty.Detail);
    }

    [Theory, Slow]
    [InlineData(Masked, Real, "spec.lib", @"(?<=\nRL2 \S+ \S+ )\S+", "1", "ngspice", "from nodal analysis")]
    [InlineData(Masked, Real, "spec.cir", "(?<=dc 0 ac )", "-", "ngspice", "V from nodal analysis")]
    [InlineData(Masked, "", "spec.cir", "(?<=lin 1001 ).*", "1e8 1e9", "ngspice", "should ask for")]
    [InlineData(Masked, "", "spec.cir", "(?<=dec ).*", "999 1e5 1e6", "ngspice", "should ask for")]
    [InlineData(Masked, Real, "spec.lib", @"(?<=\nC3 \S+ \S+ )\S+", "1e-9", "ngspice-step", "of its peak")]
    [InlineData(Masked, "", "spec_step.cir", @"(?<=\.tran \S+ )\S+", "1e-6", "ngspice-step", "did not give")]
    [InlineData(Cable, "", "spec.cir", "(?<=lin 1001 ).*", "1e7 2e7", "ngspice", "should ask for")]
    [InlineData(Cable + "; quantity = 'a12'", "", "spec.cir", "(?<=Xshort.*) 0 ", " in ", "ngspice", "exact response")]
    public void ARunInNgspiceFailsForAnEditedFile(
        string filter,
        string parts,
        string file,
        string pattern,
        string replacement,
        string check,
        string detail
    )
    {
        string spec = BuildAndEdit($"{filter}; [target.ngspice]; {parts}", $"ngspice/{file}", pattern, replacement);
        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1);
        Assert.Equal("failed", (string)_work.Check("ngspice", check)["status"]);
        Assert.Contains(detail, (string)_work.Check("ngspice", check)["detail"]);
    }

    [Fact, Slow]
    public void TheSweepFailsForACircuitThatMissesItsMaskInNgspice()
    {
        _work.Run("verify", _work.Spec($"{Masked}; [target.ngspice]; inductor_q = 5"), "-o", _work.Out).Exited(1);
        Assert.Equal("failed", (string)_work.Check("ngspice", "ngspice")["status"]);
        Assert.Contains("Mask:              not met", File.ReadAllText(_work["out/ngspice/spec.lib"]));
    }

    [Theory, Slow]
    [InlineData(Masked, "spec.lib", @"(?<=\nC3 \S+ \S+ )\S+", "1e-9")]
    [InlineData(Masked, "spec_parts.csv", "(?<=C3,capacitor,)", "1")]
    [InlineData(Masked, "spec.s2p", "R 50", "R 75")]
    [InlineData(Cable, "spec.lib", "len=1e", "len=2e")]
    public void TheComparisonWithTheDiskFailsForAnEditedFile(
        string filter,
        string file,
        string pattern,
        string replacement
    )
    {
        string spec = BuildAndEdit($"{filter}; [target.ltspice]", $"ltspice/{file}", pattern, replacement);
        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1);
        Assert.StartsWith($"{file}:", (string)_work.Check("ltspice", "arithmetic")["detail"]);
    }

    [Theory]
    [InlineData(1, 1, true)]
    [InlineData(1.5, 1, false)]
    [InlineData(1.5, 1000, false)] // a spike between the times that are compared must not widen the limit
    [InlineData(double.NaN, 1, false)]
    public void TheStepsLimitComesFromTheExpectedResponse(double atOneSecond, double between, bool holds)
    {
        double[] rows = [0, 0, 1, atOneSecond, 1.25, 1, 1.5, between, 1.75, 1, 2, 1, 3, 1];
        const string Header = "Flags: real\nNo. Points: 7\n\t0\ttime\ttime\n\t1\tv(out)\tvoltage\nBinary:\n";
        byte[] raw = [.. Encoding.ASCII.GetBytes(Header), .. MemoryMarshal.AsBytes(rows.AsSpan())];
        var run = new ToolRun("step", "a simulator", [], [], Bench.Step);
        TimePoint[] expected = [new(0, 0), new(1, 1), new(2, 1)];
        Check check = StepCheck.Judge(run, new ToolResult(null, "", raw), new StepExpectation(3, expected, "a table"));
        Assert.Equal(holds ? CheckStatus.Passed : CheckStatus.Failed, check.Status);
    }

    private static LadderChecks ChecksOf(LadderCircuit circuit) =>
        new(circuit, circuit.Analysis, LadderBench.Plan(circuit));

    private static TwoPortChecks ChecksOf(TwoPortCircuit circuit) =>
        new(TwoPortBench.Plan(circuit), TwoPortAnalysis.Run(circuit));

    private static TwoPortCircuit TwoPortOf(string keys, bool cells)
    {
        var filter = (IrrationalFilter)Spec.Parse(keys).Filter;
        return TwoPortCircuit.Realise(filter, filter.DesignAnalog(), new CircuitOptions { WantsCells = cells });
    }

    /// <summary>The status of one check, with the second part of the synthesised ladder times a factor.</summary>
    private static CheckStatus StatusWith(string keys, string parts, double factor, string check)
    {
        PrototypeFilter filter = Spec.Design(keys);
        CircuitOptions options = Spec.Circuit(keys, parts).Options;
        LadderPlan plan = new LadderPlanner(filter, filter.Analog, options, Effort.Best).Plans().First();
        Ladder faulty = plan.Ladder.Substitute((part, i) => i == 1 ? part with { Value = factor * part.Value } : part);
        LadderCircuit circuit = LadderSearch.Build(filter, options, plan with { Ladder = faulty });
        return ChecksOf(circuit).RunBuiltIn().Single(each => each.Name == check).Status;
    }

    private string BuildAndEdit(string keys, string file, string pattern, string replacement)
    {
        string spec = _work.Spec(keys);
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        string original = File.ReadAllText(_work[$"out/{file}"]);
        string edited = new Regex(pattern).Replace(original, replacement, 1);
        Assert.NotEqual(original, edited);
        _work.Write($"out/{file}", edited);
        return spec;
    }
}
