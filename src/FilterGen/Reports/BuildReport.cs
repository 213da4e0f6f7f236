using FilterGen.Circuits;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Hardware;
using FilterGen.Numerics;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.Reports;

/// <summary>Everything known about one target. One that was refused has neither a datapath nor a circuit.</summary>
internal sealed record TargetReport(Target Target, ImmutableArray<Check> Checks)
{
    public DigitalFigures? Digital { get; init; }

    public Circuit? Circuit { get; init; }

    public TwoPortCircuit? TwoPort { get; init; }

    public ImmutableArray<string> Notes { get; init; } = [];

    /// <summary>What needs the user's attention, but fails no check. Each is shown after the target's name.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>Paths inside the output folder.</summary>
    public ImmutableArray<string> Files { get; init; } = [];

    public Footprint? Footprint =>
        Checks.Select(check => check.Footprint).FirstOrDefault(footprint => footprint is not null);

    /// <summary>For C, what the target's own costs predict of the code as it is laid out.</summary>
    public (double Count, bool IsCycles)? Estimate { get; init; }

    /// <summary>For an HDL target.</summary>
    public Core? Core { get; init; }

    public Synthesis? Synthesis =>
        Checks.Select(check => check.Synthesis).FirstOrDefault(synthesis => synthesis is not null);

    public double? FastestHz => Checks.Max(check => check.FastestHz);

    /// <summary>The packed cells of the core, where a tool counted them.</summary>
    public int? LogicCells => Checks.Max(check => check.LogicCells);

    /// <summary>What the core is estimated to be made of; null for a target that is not HDL.</summary>
    public Resources? EstimatedArea => Core?.Utilisation?.Area ?? Core?.Area;

    /// <summary>What it is built of, in a line.</summary>
    public string Cost =>
        Joined(
            (Digital, Core, Circuit) switch
            {
                (_, { } core, _) =>
                [
                    core.Key,
                    Size(core),
                    FastestHz is { } hertz ? Invariant($"{hertz / 1e6:0.0} MHz") : null,
                    core.Interval > 1 ? Invariant($"{core.Interval} clocks a sample") : null,
                    Invariant($"latency {core.Latency} clocks"),
                ],
                ({ } digital, _, _) =>
                [
                    Footprint?.PerSample is { } count
                        ? Invariant($"{count} {Footprint.Noun(Footprint.IsCycles)} a sample")
                    : Estimate is var (estimate, isCycles)
                        ? Invariant($"an estimated {estimate:0} {Footprint.Noun(isCycles)} a sample")
                    : null,
                    Invariant($"{digital.Multiplies} {(digital.Multiplies == 1 ? "multiply" : "multiplies")}"),
                    Footprint is { FlashBytes: { } flash }
                        ? Invariant($"{flash} bytes of flash and {Footprint.RamBytes} of RAM")
                        : null,
                ],
                (_, _, { } circuit) =>
                [
                    Invariant($"order {circuit.Design.Prototype.Characteristic.Order}"),
                    Quantity.Count(circuit.Netlist.Elements.Length, "part"),
                    circuit.Options.Series?.Name,
                    circuit.Netlist.Ends,
                ],
                _ => [TwoPort?.Summary ?? "not built"],
            }
        );

    /// <summary>How well it does, in a line; empty where there is nothing to say.</summary>
    public string Accuracy =>
        Joined(
            (Digital, Circuit) switch
            {
                ({ } digital, _) =>
                [
                    Invariant($"{digital.Filter.Datapath.SampleBits}-bit samples"),
                    $"structure {digital.Filter.Structure.Key}",
                    digital.FidelityText,
                    digital.Noise.ToString(),
                    $"error at most {Quantity.Exact(digital.Filter.Proof.ErrorBoundLsb)} LSB",
                ],
                (_, { } circuit) =>
                [
                    $"fidelity {CircuitFidelity.Text(circuit.FidelityDb)}",
                    circuit.Netlist.Losses == default
                        ? null
                        : Invariant($"insertion loss {circuit.InsertionLossDb.Least:0.00} to ")
                            + Invariant($"{circuit.InsertionLossDb.Most:0.00} dB"),
                    circuit.ReturnLossDb is { } returnLoss ? Invariant($"return loss {returnLoss:0.0} dB") : null,
                    circuit.Yield is { } yield
                        ? Invariant($"yield {Math.Floor(1000.0 * yield.Passes / yield.Trials) / 10:0.0}% with ")
                            + Invariant($"{Quantity.Rounded(100 * yield.Tolerance)}% parts")
                        : null,
                ],
                _ => TwoPort is null
                    ? []
                    : [$"within {TwoPort.Error}", $"fidelity {CircuitFidelity.Text(TwoPort.FidelityDb)}"],
            }
        );

    /// <summary>Whether it lists this check as one that no installed tool would run.</summary>
    public bool CannotRun(string name) => Checks.Any(check => check.Name == name && !check.CanRun);

    private static string Joined(string?[] parts) => string.Join(", ", parts.OfType<string>());

    private static string? Cells(int? count) => count is { } cells ? Quantity.Count(cells, "logic cell") : null;

    /// <summary>As measured, or else as estimated.</summary>
    private string Size(Core core) =>
        Synthesis is { } synthesis
            ? Joined([Cells(LogicCells), synthesis.Cells.ToString()])
            : $"an estimated {Joined([Cells(core.Utilisation?.PackedCells), EstimatedArea.ToString()])}";
}

/// <summary>The outcome of a build.</summary>
/// <param name="Name">The filter's name.</param>
/// <param name="Filter">Its design.</param>
/// <param name="Targets">Each target's outcome.</param>
/// <param name="Verified">Whether the real tools were asked for.</param>
/// <param name="SpecificationWarnings">What its reader warned of.</param>
internal sealed record BuildReport(
    string Name,
    FilterDesign Filter,
    ImmutableArray<TargetReport> Targets,
    bool Verified,
    ImmutableArray<string> SpecificationWarnings
)
{
    public Saturation Saturation { get; } =
        Saturation.Of(Filter, Targets.Select(target => target.Digital).OfType<DigitalFigures>());

    /// <summary>What the build itself warns of. A target's own warnings follow its name.</summary>
    public IEnumerable<string> BuildWarnings =>
        Targets
            .SelectMany(target => target.Warnings.Select(warning => $"{target.Target.Name}: {warning}"))
            .Prepend(Saturation.Warning)
            .OfType<string>();

    public ImmutableArray<string> Warnings => [.. SpecificationWarnings, .. BuildWarnings];

    /// <summary>
    /// Whether the build made an irrational filter's taps or fit. Circuits alone do not need them, and must not fail
    /// for want of them.
    /// </summary>
    public bool IsApproximated => Targets.IsEmpty || Targets.Any(target => target.Target.IsDigital);

    public string Headline =>
        Filter.Headline(
            IsApproximated && Filter is IrrationalFilter { Approximation: { } approximation }
                ? approximation.Design
                : Filter.Primary
        );

    public bool Failed => Count(CheckStatus.Failed) > 0;

    /// <summary>A build passes without the real tools; a verification does not.</summary>
    public bool Passed => !Failed && !(Verified && Count(CheckStatus.NotRun) > 0);

    public string Verdict => string.Join(' ', Caveats.Prepend(Outcome));

    private string Outcome =>
        (Count(CheckStatus.Passed), Count(CheckStatus.Failed), Count(CheckStatus.NotRun)) switch
        {
            (0, 0, 0) =>
                "Designed only: the specification has no targets. Add a table such as [target.host], or use --target.",
            (_, > 0 and var failed, _) => $"Failed: {Quantity.Count(failed, "check")} did not pass.",
            (var passed, _, 0) when Caveats.Any() => $"Passed: {All(passed)} that can be run.",
            (var passed, _, 0) => $"Passed: {All(passed)}, in the simulators and in the real tools.",
            (_, _, var skipped) when Verified =>
                $"Incomplete: {Quantity.Count(skipped, "check")} could not run, for want of a tool.",
            (var passed, _, _) => $"Passed: {All(passed)} in the simulators. "
                + "To run the files in the real tools, use filtergen verify.",
        };

    /// <summary>What a pass does not cover.</summary>
    private IEnumerable<string> Caveats
    {
        get
        {
            bool hasRunAll = !Failed && Count(CheckStatus.NotRun) == 0;
            if (hasRunAll && NamesOf(target => target.Target.Unverified is not null) is { } unverified)
            {
                yield return $"The {unverified} files were checked only by the built-in simulator.";
            }

            if (!Failed && NamesOf(target => target.CannotRun(ClockTiming.Name)) is { } untimed)
            {
                yield return $"For {untimed}, timing was not run: no tool checked the clock.";
            }

            if (!Failed && NamesOf(target => target.CannotRun(DeviceFit.Name)) is { } unmeasured)
            {
                yield return $"For {unmeasured}, the core may not fit the device.";
            }
        }
    }

    private static string All(int checks) => checks == 1 ? "the one check" : Invariant($"all {checks} checks");

    /// <summary>Null if there is no such target.</summary>
    private string? NamesOf(Func<TargetReport, bool> isMeant) =>
        Targets.Any(isMeant) ? string.Join(" and ", Targets.Where(isMeant).Select(target => target.Target.Name)) : null;

    private int Count(CheckStatus status) =>
        Targets.Sum(target => target.Checks.Count(check => check.Status == status && check.CanRun));
}
