using System.CommandLine;
using FilterGen.BackEnds.Common;
using FilterGen.Building;
using FilterGen.Diagnostics;
using FilterGen.Specs;

namespace FilterGen.Cli;

/// <summary>A command that starts by reading a specification.</summary>
internal abstract class SpecificationCommand : Command
{
    private readonly Argument<string> _path = new("SPEC") { Description = "The specification file." };
    private readonly Option<string[]> _overrides = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "Override a key, as in filter.order=5, or filter.2.q=4 in a chain. An empty value removes it.",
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
            foreach (string warning in specification.Warnings)
            {
                terminal.Report("warning", warning);
            }

            return (int)Execute(specification, parsed);
        });
    }

    protected Terminal Terminal { get; }

    /// <summary>Whether the specification must have a mask, and need have no family.</summary>
    protected virtual bool ComparesFamilies => false;

    /// <summary>Reads an option's value, such as 3.4k. An error names the option.</summary>
    protected static double ParseQuantity(string text, Unit unit, Option option)
    {
        try
        {
            return unit.Parse(text);
        }
        catch (FormatException error)
        {
            throw new Origin(option.Name).Error(error.Message);
        }
    }

    protected abstract ExitCode Execute(Specification specification, ParseResult parsed);

    /// <summary>
    /// Realises a target for a command that prints no summary, and prints its notes and warnings.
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
