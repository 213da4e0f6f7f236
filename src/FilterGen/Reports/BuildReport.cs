using FilterGen.Design.Chains;
using FilterGen.Design.Requests;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.Reports;

/// <summary>The outcome of a build.</summary>
/// <param name="Name">The filter's name.</param>
/// <param name="Designs">The filter, and its designs.</param>
/// <param name="Targets">Each target's outcome.</param>
/// <param name="Verified">Whether the real tools were asked for.</param>
/// <param name="SpecificationWarnings">What the reader of the specification warned of.</param>
internal sealed record BuildReport(
    string Name,
    FilterDesigns Designs,
    ImmutableArray<TargetReport> Targets,
    bool Verified,
    ImmutableArray<string> SpecificationWarnings
)
{
    public Saturation Saturation => field ??= Saturation.Worst(Targets.Select(target => target.BackEnd.Saturation));

    /// <summary>What the design shows to be a likely mistake in the specification.</summary>
    public ImmutableArray<string> DesignWarnings { get; init; } = [];

    /// <summary>What the build itself warns of. A target's own warnings follow its name.</summary>
    public IEnumerable<string> BuildWarnings =>
        Targets
            .SelectMany(target => target.Warnings.Select(warning => $"{target.Target.Name}: {warning}"))
            .Prepend(Saturation.Warning)
            .OfType<string>()
            .Concat(ChainText.Warnings(Designs.Primary))
            .Concat(DesignWarnings);

    public ImmutableArray<string> Warnings => [.. SpecificationWarnings, .. BuildWarnings];

    public string Headline => Designs.Headline;

    public bool Failed => Count(CheckStatus.Failed) > 0;

    /// <summary>A build passes without the real tools; a verification does not.</summary>
    public bool Passed => !Failed && !(Verified && Count(CheckStatus.NotRun) > 0);

    public string Verdict => string.Join(' ', Caveats().Prepend(Outcome()));

    private string Outcome()
    {
        int passed = Count(CheckStatus.Passed);
        int failed = Count(CheckStatus.Failed);
        int notRun = Count(CheckStatus.NotRun);
        if (passed + failed + notRun == 0)
        {
            return "Designed only: the specification has no targets. "
                + "Add a table such as [target.host], or use --target.";
        }

        if (failed > 0)
        {
            return $"Failed: {Quantity.Count(failed, "check")} did not pass.";
        }

        if (notRun == 0)
        {
            return Caveats().Any()
                ? $"Passed: {All(passed)} that can be run."
                : $"Passed: {All(passed)}, in the simulators and in the real tools.";
        }

        return Verified
            ? $"Incomplete: {Quantity.Count(notRun, "check")} could not run, for want of a tool."
            : $"Passed: {All(passed)} in the simulators. To run the files in the real tools, use filtergen verify.";
    }

    /// <summary>What a pass does not cover.</summary>
    private IEnumerable<string> Caveats()
    {
        if (Failed)
        {
            yield break;
        }

        if (Count(CheckStatus.NotRun) == 0 && NamesOf(target => target.Target.Unverified is not null) is { } names)
        {
            yield return $"The {names} files were checked only by the built-in simulator.";
        }

        IEnumerable<string> caveats = Targets
            .SelectMany(target => target.Checks)
            .Select(check => check.Caveat)
            .OfType<string>()
            .Distinct()
            .OrderDescending(StringComparer.Ordinal);
        foreach (string caveat in caveats)
        {
            yield return $"For {NamesOf(target => target.Checks.Any(check => check.Caveat == caveat))}, {caveat}.";
        }
    }

    private static string All(int checks) => checks == 1 ? "the one check" : Invariant($"all {checks} checks");

    /// <summary>The names of some targets, joined by "and"; null if there are none.</summary>
    private string? NamesOf(Func<TargetReport, bool> isMeant) =>
        Targets.Any(isMeant) ? string.Join(" and ", Targets.Where(isMeant).Select(target => target.Target.Name)) : null;

    private int Count(CheckStatus status) =>
        Targets.Sum(target => target.Checks.Count(check => check.Status == status && check.CanRun));
}
