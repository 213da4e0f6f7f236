using FilterGen.Design.Requests;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.Reports;

/// <summary>The outcome of a build.</summary>
/// <param name="Name">The filter's name.</param>
/// <param name="Designs">The filter, and its designs.</param>
/// <param name="Targets">Each target's outcome.</param>
/// <param name="Verified">Whether the real tools were asked for.</param>
/// <param name="SpecificationWarnings">What its reader warned of.</param>
internal sealed record BuildReport(
    string Name,
    FilterDesigns Designs,
    ImmutableArray<TargetReport> Targets,
    bool Verified,
    ImmutableArray<string> SpecificationWarnings
)
{
    public Saturation Saturation => field ??= Saturation.Worst(Targets.Select(target => target.BackEnd.Saturation));

    /// <summary>What the targets add to the plots of the designs.</summary>
    public IEnumerable<Overlay> Overlays => Targets.SelectMany(target => target.BackEnd.Overlays(target.Target.Name));

    /// <summary>What the build itself warns of. A target's own warnings follow its name.</summary>
    public IEnumerable<string> BuildWarnings =>
        Targets
            .SelectMany(target => target.Warnings.Select(warning => $"{target.Target.Name}: {warning}"))
            .Prepend(Saturation.Warning)
            .OfType<string>();

    public ImmutableArray<string> Warnings => [.. SpecificationWarnings, .. BuildWarnings];

    public string Headline => Designs.Headline;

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

            IEnumerable<string> caveats = Targets
                .SelectMany(target => target.Checks)
                .Select(check => check.Caveat)
                .OfType<string>()
                .Distinct()
                .OrderDescending(StringComparer.Ordinal);
            foreach (string caveat in Failed ? [] : caveats)
            {
                yield return $"For {NamesOf(target => target.Checks.Any(check => check.Caveat == caveat))}, {caveat}.";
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
