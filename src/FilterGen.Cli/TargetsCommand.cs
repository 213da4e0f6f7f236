using System.CommandLine;
using FilterGen.BackEnds.Common;
using FilterGen.Specs;
using FilterGen.Specs.TargetFiles;
using FilterGen.Verification;

namespace FilterGen.Cli;

/// <summary><c>filtergen targets</c>.</summary>
internal sealed class TargetsCommand : Command
{
    public TargetsCommand(Terminal terminal)
        : base("targets", "List the targets, and which of the tools that verify them are installed.")
    {
        var spec = new Argument<string?>("SPEC")
        {
            Description = "A specification, to list those in its target_folder too.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Arguments.Add(spec);
        SetAction(result =>
            List(
                result.GetValue(spec) is { } path ? SpecificationReader.Load(path, []).Catalog : TargetCatalog.BuiltIn,
                terminal
            )
        );
    }

    private static void List(TargetCatalog catalog, Terminal terminal)
    {
        // All files are read first, so that a fault in one leaves no half-printed list.
        foreach (Target target in catalog.All.ToArray())
        {
            terminal.Print($"{target.Name, -10} {target.Description}");
            foreach (string tool in target.Runs.SelectMany(run => run.Tools).Distinct())
            {
                terminal.Print($"{"", -11}  {tool, -23} {StateOf(tool, target, terminal)}");
            }
        }
    }

    private static string StateOf(string tool, Target target, Terminal terminal)
    {
        if (terminal.Tools.Find(tool) is not null)
        {
            return terminal.Paint("installed", CheckStatus.Passed);
        }

        string hint = target.Packages.TryGetValue(tool, out string? package) ? $" (Debian package {package})" : "";
        return terminal.Paint($"missing{hint}", CheckStatus.NotRun);
    }
}
