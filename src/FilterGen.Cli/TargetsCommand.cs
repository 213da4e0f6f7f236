using System.CommandLine;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.Cli;

internal sealed class TargetsCommand : Command
{
    public TargetsCommand(Terminal terminal)
        : base("targets", "List the targets, and which of the tools that verify them are installed.") => SetAction(_ =>
    {
        foreach (Target target in TargetCatalog.All)
        {
            terminal.Print($"{target.Name,-11}{target.Description}");
            foreach (string tool in target.Runs.SelectMany(run => run.Tools).Distinct())
            {
                string state = terminal.Tools.Find(tool) is null
                    ? terminal.Paint($"missing (Debian package {target.Packages[tool]})", CheckStatus.NotRun)
                    : terminal.Paint("installed", CheckStatus.Passed);
                terminal.Print($"{"",-11}  {tool,-19}{state}");
            }
        }
    });
}
