using FilterGen.Diagnostics;
using FilterGen.Reports;
using FilterGen.Verification;

namespace FilterGen.Cli;

/// <summary>
/// What a build prints: a few lines for each target, and in full only the checks that need attention.
/// </summary>
/// <param name="terminal">Where to.</param>
/// <param name="report">The build.</param>
/// <param name="isVerbose">Whether every check is shown in full.</param>
internal sealed class BuildSummary(Terminal terminal, BuildReport report, bool isVerbose)
{
    public void Print(string folder)
    {
        terminal.Print($"{report.Name}: {report.Headline}");
        foreach (TargetReport target in report.Targets)
        {
            Print(target);
        }

        if (report.Saturation.Summary is { } saturation)
        {
            terminal.Print($"\n{saturation}");
        }

        terminal.Print($"\n{report.Verdict}\nReport: {UserText.Printable(Path.Combine(folder, "report.html"))}");
        terminal.Output.Flush();
        foreach (string warning in report.BuildWarnings)
        {
            terminal.Report("warning", warning);
        }

        if (!report.Passed)
        {
            ReportErrors();
        }
    }

    /// <summary>A script that discards the summary must still learn why the exit code is not zero.</summary>
    private void ReportErrors()
    {
        CheckStatus cause = report.Failed ? CheckStatus.Failed : CheckStatus.NotRun;
        foreach (TargetReport target in report.Targets)
        {
            foreach (Check check in target.Checks.Where(check => check.Status == cause && check.CanRun))
            {
                terminal.Report("error", $"{target.Target.Name}: {check.Detail}");
            }
        }
    }

    private void Print(TargetReport target)
    {
        terminal.Print($"\n{target.Target.Name}: {target.Cost}");
        if (target.Accuracy.Length > 0)
        {
            terminal.Print($"  {target.Accuracy}");
        }

        IEnumerable<IGrouping<string, Check>> listed = target
            .Checks.Where(check => !IsShownInFull(check))
            .GroupBy(check => check.Standing)
            .OrderBy(alike => (alike.First().Status, alike.Key));
        foreach (IGrouping<string, Check> alike in listed)
        {
            PrintLine(alike.Key, alike.First().Status, string.Join(", ", alike.Select(check => check.Name)));
        }

        foreach (Check check in target.Checks.Where(IsShownInFull))
        {
            PrintLine(check.StatusText, check.Status, $"{check.Name, -12} {check.Detail}");
        }

        foreach (string note in target.Notes)
        {
            terminal.Print($"  note: {note}");
        }
    }

    private bool IsShownInFull(Check check) =>
        isVerbose || check.Status == CheckStatus.Failed || (check.Status == CheckStatus.NotRun && report.Verified);

    private void PrintLine(string label, CheckStatus status, string text) =>
        terminal.Print($"  {terminal.Paint($"{label, -8}", status)} {text}");
}
