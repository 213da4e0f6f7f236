using System.CommandLine;
using FilterGen.BackEnds.Common;
using FilterGen.Building;
using FilterGen.Specs;

namespace FilterGen.Cli;

/// <summary>A command that starts by reading a specification.</summary>
internal abstract class SpecificationCommand : Command
{
    private readonly Argument<string> _path = new("SPEC") { Description = "The specification file." };
    private readonly Option<string[]> _overrides = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "Override a key, as in filter.order=5. An empty value removes it.",
    };

    protected SpecificationCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Add(_path);
        Add(_overrides);
        SetAction(parsed =>
        {
            Specification specification = SpecificationReader.Load(
                parsed.GetRequiredValue(_path),
                parsed.GetValue(_overrides) ?? [],
                ComparesFamilies
            );
            Array.ForEach([.. specification.Warnings], warning => terminal.Report("warning", warning));
            return (int)Execute(specification, parsed);
        });
    }

    protected Terminal Terminal { get; }

    /// <summary>Whether the specification must have a mask, and need have no family.</summary>
    protected virtual bool ComparesFamilies => false;

    protected abstract ExitCode Execute(Specification specification, ParseResult parsed);

    /// <summary>
    /// For a command that prints no summary, and must still say where a target is not what was asked for.
    /// </summary>
    protected Realisation Realise(Specification specification, Designer designer, TargetRequest request)
    {
        RealisedTarget target = new Realiser(specification, designer).Of(request);
        foreach (string note in request.Notes)
        {
            Terminal.Report("note", note);
        }

        foreach (string warning in target.Search.Warnings)
        {
            Terminal.Report("warning", $"{request.Target.Name}: {warning}");
        }

        return target.Realisation;
    }
}
