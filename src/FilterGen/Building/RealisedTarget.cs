using FilterGen.BackEnds.Common;
using FilterGen.Reports;

namespace FilterGen.Building;

/// <summary>A target's realisation, and how it came about.</summary>
/// <param name="Request">What was asked.</param>
/// <param name="Realisation">What was built.</param>
/// <param name="Search">The search that it comes from: its own, or with same_as its leader's.</param>
internal sealed record RealisedTarget(TargetRequest Request, Realisation Realisation, SearchResult Search)
{
    /// <summary>Runs the checks that need no outside tool, and gathers every note and warning.</summary>
    public TargetReport Simulate()
    {
        TargetReport report = Realisation.Simulate();
        if (Request.Leader is { } leader)
        {
            report = report with { Checks = report.Checks.Add(Realisation.SameAs(Search.Own, leader.Target.Name)) };
        }

        return report with
        {
            Notes = [.. Request.Notes, .. report.Notes],
            Warnings = [.. Search.Warnings, .. report.Warnings],
        };
    }
}
