using System.CommandLine;
using System.Globalization;
using System.Numerics;
using FilterGen.BackEnds.Common;
using FilterGen.Building;
using FilterGen.Design.Digital;
using FilterGen.Design.Figures;
using FilterGen.Design.Responses;
using FilterGen.Diagnostics;
using FilterGen.Numerics;
using FilterGen.Specs;

namespace FilterGen.Cli;

/// <summary><c>filtergen response</c>.</summary>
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
        : base("response", "Print the frequency, impulse or step response as CSV. By default, a sweep.", terminal)
    {
        Add(_target);
        Add(_analog);
        Add(_at);
        Add(_impulse);
        Add(_step);
        Add(_input);
    }

    protected override ExitCode Execute(Specification specification, ParseResult parsed)
    {
        Option<string>? time = TimeOption(parsed);
        Subject subject = ChooseSubject(specification, parsed);
        bool showsInput = parsed.GetValue(_input);
        if (showsInput && (subject.Port is null || time is not null))
        {
            throw new Origin(_input.Name).Error(
                "this is for a ladder's frequency response. "
                    + "Add --target ngspice, and leave out --impulse and --step; "
                    + "for a line or a fractional section, set quantity instead."
            );
        }

        if (time is not null)
        {
            int count = Count(time, parsed, MaxSamplesOf(subject.Design));
            Excitation excitation = time == _step ? Excitation.Step : Excitation.Impulse;
            IEnumerable<TimePoint> points = specification.WithSourceLocation(() =>
                subject.Filter.TimeResponse(excitation, count)
            );
            PrintTable("time_s,value", points.Select(point => new[] { point.Seconds, point.Value }));
        }
        else
        {
            IEnumerable<double> frequencies = parsed
                .GetValue(_at)
                ?.Split(',')
                .Select(text => ParseQuantity(text, Unit.Hertz, _at))
                ?? FrequencyGrid.Spread(Viewport.Whole(subject.Design, specification.Filter.Mask).Hertz, SweepPoints);
            ResponsePoint[] points = [.. frequencies.Select(hertz => Filter.At(subject.Design, subject.Filter, hertz))];
            PrintFrequencyResponse(points, showsInput ? subject.Port : null);
        }

        return ExitCode.Passed;
    }

    private static int MaxSamplesOf(IDesign design) =>
        design switch
        {
            DigitalDesign => MaxDigitalSamples,
            { SampleRate: null } => MaxAnalogSamples,
            _ => PowerSeries.MaxWeights,
        };

    private static int Count(Option<string> option, ParseResult parsed, int max)
    {
        string text = parsed.GetRequiredValue(option);
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out int count) || count < 1 || count > max)
        {
            throw new Origin(option.Name).Error(
                Invariant($"{UserText.Quote(text)} is not a number of samples. Give one from 1 to {max}.")
            );
        }

        return count;
    }

    private static double[] Row(ResponsePoint point, IInputPort? port)
    {
        double hertz = point.FrequencyHz;
        double[] response = [hertz, point.MagnitudeDb, point.PhaseDegrees, point.GroupDelaySeconds];
        if (port is null)
        {
            return response;
        }

        Complex impedance = port.ImpedanceAt(hertz);
        return [.. response, port.ReturnLossDbAt(hertz), impedance.Real, impedance.Imaginary];
    }

    /// <summary>--impulse or --step, whichever was given; null for a frequency response.</summary>
    private Option<string>? TimeOption(ParseResult parsed)
    {
        Option<string>[] given =
        [
            .. new[] { _at, _impulse, _step }.Where(option => parsed.GetValue(option) is not null),
        ];
        if (given.Length > 1)
        {
            throw new Origin(given[1].Name).Error($"this cannot be combined with {given[0].Name}. Give one of them.");
        }

        return given.FirstOrDefault(option => option != _at);
    }

    private Subject ChooseSubject(Specification specification, ParseResult parsed)
    {
        var designer = new Designer(specification);
        bool wantsAnalog = parsed.GetValue(_analog);
        if (parsed.GetValue(_target) is not { } name)
        {
            IDesign design = wantsAnalog ? designer.Analog(_analog.Name) : designer.Primary();
            return new(design, design, Port: null);
        }

        TargetRequest request = specification.Select(name);
        if (request.Target.IsDigital && wantsAnalog)
        {
            throw new Origin(_analog.Name).Error(
                $"{request.Target.Name} is a digital target. Leave out --analog or --target."
            );
        }

        Realisation realisation = Realise(specification, designer, request);
        return new(realisation.Design, realisation.Linear, realisation.InputPort);
    }

    private void PrintFrequencyResponse(ResponsePoint[] points, IInputPort? port)
    {
        const string Columns = "frequency_hz,magnitude_db,phase_deg,group_delay_s";
        const string PortColumns = ",return_loss_db,input_resistance_ohm,input_reactance_ohm";
        PrintTable(port is null ? Columns : Columns + PortColumns, points.Select(point => Row(point, port)));
    }

    private void PrintTable(string header, IEnumerable<double[]> rows)
    {
        Terminal.Print(header);
        foreach (double[] row in rows)
        {
            // Adding zero takes the sign off a negative zero.
            Terminal.Print(string.Join(',', row.Select(value => Quantity.Exact(value + 0.0))));
        }
    }

    /// <summary>What the command describes.</summary>
    /// <param name="Design">The design, which sets the range of frequencies.</param>
    /// <param name="Filter">That design, or what a target makes of it.</param>
    /// <param name="Port">Null unless it is a circuit with an input impedance to show.</param>
    private sealed record Subject(IDesign Design, ILinearFilter Filter, IInputPort? Port);
}
