using System.CommandLine;
using FilterGen.BackEnds.Common;
using FilterGen.Building;
using FilterGen.Building.Recordings;
using FilterGen.Diagnostics;
using FilterGen.Numerics;
using FilterGen.Specs;

namespace FilterGen.Cli;

/// <summary><c>filtergen run</c>.</summary>
internal sealed class RunCommand : SpecificationCommand
{
    private readonly Argument<string> _input = new("INPUT")
    {
        Description =
            "A WAV file, CSV of integer codes (a row a sample, a column a channel), an oscilloscope's CSV, "
            + "or a .pdm file of packed bits.",
    };
    private readonly Argument<string> _output = new("OUTPUT") { Description = "The .wav or .csv file to write." };
    private readonly Option<string> _target = new("--target")
    {
        HelpName = "T",
        Description = "Use this target's bit-accurate simulator, not the double-precision design.",
    };
    private readonly Option<string> _fullScale = new("--full-scale")
    {
        HelpName = "VOLTS",
        Description =
            "For CSV of measured values, the one that is the filter's full scale; "
            + "by default, a round value above their peak.",
    };

    public RunCommand(Terminal terminal)
        : base("run", "Filter a recording.", terminal)
    {
        Add(_input);
        Add(_output);
        Add(_target);
        Add(_fullScale);
    }

    protected override ExitCode Execute(Specification specification, ParseResult parsed)
    {
        string output = parsed.GetRequiredValue(_output);
        double? fullScale = FullScale(parsed);
        specification.RequireNotSource(output);
        var designer = new Designer(specification);
        ISampleFilter? datapath = parsed.GetValue(_target) is { } name
            ? Realise(specification, designer, specification.Select(name)).RequireSampleFilter()
            : null;
        StreamResult result;
        using (var bar = new ProgressBar(Terminal))
        {
            result = SampleStream.Filter(
                designer.Digital("filtering samples"),
                datapath,
                parsed.GetRequiredValue(_input),
                output,
                bar.Report,
                fullScale
            );
        }

        if (result.Note is { } note)
        {
            Terminal.Report("note", note);
        }

        foreach (string warning in result.Warnings)
        {
            Terminal.Report("warning", warning);
        }

        string newRate = result.NewRateHz is { } hertz ? $"at {Quantity.Hertz(hertz)} " : "";
        Terminal.Error.WriteLine(
            $"Wrote {Quantity.Count(result.Frames, "sample")} of {Quantity.Count(result.Channels, "channel")} "
                + $"{newRate}to {UserText.Printable(output)}."
        );
        return ExitCode.Passed;
    }

    private double? FullScale(ParseResult parsed)
    {
        if (parsed.GetValue(_fullScale) is not { } text)
        {
            return null;
        }

        double volts = ParseQuantity(text, Unit.Volt, _fullScale);
        if (volts is not (>= 1e-15 and <= 1e15))
        {
            throw new Origin(_fullScale.Name).Error(
                "this must lie from 1e-15 to 1e15. Give the largest value that the filter's input can take, like 2.5V."
            );
        }

        return volts;
    }
}
