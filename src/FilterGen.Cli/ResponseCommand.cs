using System.CommandLine;
using System.Globalization;
using FilterGen.BackEnds.Common;
using FilterGen.Building;
using FilterGen.Design.Digital;
using FilterGen.Design.Figures;
using FilterGen.Design.Responses;
using FilterGen.Diagnostics;
using FilterGen.Numerics;
using FilterGen.Specs;

namespace FilterGen.Cli;

internal sealed class ResponseCommand : SpecificationCommand
{
    private const int SweepPoints = 1001;
    private const int MaxDigitalSamples = 100_000_000;
    private const int MaxAnalogSamples = 100_000;

    private readonly Option<string> _target = new("--target")
    {
        HelpName = "T",
        Description = "Describe what this target really implements.",
    };
    private readonly Option<bool> _analog = new("--analog")
    {
        Description = "Describe the analog design, even where there is a sample rate.",
    };
    private readonly Option<string> _at = new("--at")
    {
        HelpName = "F,F,...",
        Description = "The response at these frequencies, as in 1000,3.4k.",
    };
    private readonly Option<string> _impulse = new("--impulse")
    {
        HelpName = "N",
        Description = "N samples of the impulse response.",
    };
    private readonly Option<string> _step = new("--step")
    {
        HelpName = "N",
        Description = "N samples of the step response.",
    };
    private readonly Option<bool> _input = new("--impedance")
    {
        Description = "For a circuit target, add its return loss and input impedance.",
    };

    public ResponseCommand(Terminal terminal)
        : base("response", "Print the frequency, impulse or step response as CSV. By default, a sweep.", terminal) =>
        Array.ForEach<Option>([_target, _analog, _at, _impulse, _step, _input], Add);

    protected override ExitCode Execute(Specification specification, ParseResult parsed)
    {
        Option<string>[] asked =
        [
            .. new[] { _at, _impulse, _step }.Where(option => parsed.GetValue(option) is not null),
        ];
        if (asked.Length > 1)
        {
            throw new Origin(asked[1].Name).Error($"this cannot be combined with {asked[0].Name}. Give one of them.");
        }

        (IDesign design, ILinearFilter filter, IInputPort? circuit) = Subject(specification, parsed);
        if (parsed.GetValue(_input) && (circuit is null || (asked is [var other] && other != _at)))
        {
            throw new Origin(_input.Name).Error(
                "this is for a ladder's frequency response. "
                    + "Add --target ngspice, and leave out --impulse and --step; "
                    + "for a line or a fractional section, set quantity instead."
            );
        }

        if (asked is [var time] && time != _at)
        {
            int count = Count(
                time,
                parsed,
                design is DigitalDesign ? MaxDigitalSamples
                    : design.SampleRate is null ? MaxAnalogSamples
                    : PowerSeries.MaxWeights
            );
            IEnumerable<TimePoint> points = specification.WithSourceLocation(() =>
                filter.TimeResponse(time == _step ? Excitation.Step : Excitation.Impulse, count)
            );
            PrintTable("time_s,value", points.Select(point => new[] { point.Seconds, point.Value }));
        }
        else
        {
            IEnumerable<double> frequencies = parsed.GetValue(_at)?.Split(',').Select(Frequency)
                ?? FrequencyGrid.Spread(Viewport.Whole(design, specification.Filter.Mask).Hertz, SweepPoints);
            ResponsePoint[] points = [.. frequencies.Select(hertz => Filter.At(design, filter, hertz))];
            IInputPort? port = parsed.GetValue(_input) ? circuit : null;
            PrintTable(
                "frequency_hz,magnitude_db,phase_deg,group_delay_s"
                    + (port is null ? "" : ",return_loss_db,input_resistance_ohm,input_reactance_ohm"),
                points.Select(p =>
                    (double[])
                        [
                            p.FrequencyHz,
                            p.MagnitudeDb,
                            p.PhaseDegrees,
                            p.GroupDelaySeconds,
                            .. InputOf(port, p.FrequencyHz),
                        ]
                )
            );
        }

        return ExitCode.Passed;
    }

    private static double[] InputOf(IInputPort? circuit, double hertz) =>
        circuit?.ImpedanceAt(hertz) is { } impedance
            ? [circuit.ReturnLossDbAt(hertz), impedance.Real, impedance.Imaginary]
            : [];

    private static int Count(Option<string> option, ParseResult parsed, int most) =>
        int.TryParse(parsed.GetValue(option), CultureInfo.InvariantCulture, out int count)
        && count >= 1
        && count <= most
            ? count
            : throw new Origin(option.Name).Error(
                Invariant($"{UserText.Quote(parsed.GetRequiredValue(option))} is not a number of samples. ")
                    + Invariant($"Give one from 1 to {most}.")
            );

    private double Frequency(string text)
    {
        try
        {
            return Unit.Hertz.Parse(text);
        }
        catch (FormatException error)
        {
            throw new Origin(_at.Name).Error(error.Message);
        }
    }

    private (IDesign Design, ILinearFilter Filter, IInputPort? Circuit) Subject(
        Specification specification,
        ParseResult parsed
    )
    {
        var designer = new Designer(specification);
        if (parsed.GetValue(_target) is not { } name)
        {
            IDesign design = parsed.GetValue(_analog) ? designer.Analog(_analog.Name) : designer.Primary();
            return (design, design, null);
        }

        TargetRequest request = specification.Select(name);
        Realisation realisation =
            request.Target.IsDigital && parsed.GetValue(_analog)
                ? throw new Origin(_analog.Name).Error(
                    $"{request.Target.Name} is a digital target. Leave out --analog or --target."
                )
                : Realise(specification, designer, request);
        return (realisation.Design, realisation.Linear, realisation.InputPort);
    }

    private void PrintTable(string header, IEnumerable<double[]> rows)
    {
        Terminal.Print(header);
        foreach (double[] row in rows)
        {
            Terminal.Print(string.Join(',', row.Select(value => Quantity.Exact(value + 0.0))));
        }
    }
}
