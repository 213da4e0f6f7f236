using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>
/// The check that a datapath is the filter that was designed: in the frequency domain, and on its simulator's output.
/// Its limits come from the specification: the fidelity, or without one, those of the response guarantee.
/// </summary>
/// <param name="filter">The datapath.</param>
/// <param name="longest">A limit on each input's length.</param>
internal sealed class DesignCheck(FixedPointFilter filter, int longest)
{
    private const string Name = "design";
    private const int MeasuredSamples = 1024;

    // What is left of a sine's onset after two horizons, as a share of the worst-case gain.
    private const double Onset = 1e-5;

    private readonly DigitalDesign _design = filter.Design;

    /// <summary>
    /// The most that rounding inside the datapath may add: under one of the steps that max_noise allows.
    /// </summary>
    private double RoundingLsb => Math.ScaleB(1, filter.Options.MaxStepBits);

    /// <summary>So low that a sine never saturates the output, even as it starts.</summary>
    private double Amplitude => 0.9 * (double)filter.Datapath.InputRange.Max / Math.Max(filter.Proof.PeakGain, 1);

    private double InputLsb => filter.Chain.Widths.InputLsb;

    private long SettlingSamples => filter.Chain.Delay + (2 * filter.Proof.Horizon);

    /// <param name="runs">The simulator's results on the usual inputs.</param>
    public Check Run(IReadOnlyList<SimulatorRun> runs)
    {
        // The search's own figure is not trusted here, since this is the check on it.
        Fidelity reached = Fidelity.Measure(_design, filter.Quantised);
        return filter.Options.Fidelity.MaxError(_design) is { } maxError
            ? WithinFidelity(reached, maxError, runs)
            : WithinResponse(reached);
    }

    /// <summary>
    /// By Parseval's theorem, the outputs of two filters differ by at most their gains' difference times the input.
    /// </summary>
    private Check WithinFidelity(Fidelity reached, double maxError, IReadOnlyList<SimulatorRun> runs)
    {
        string figures = $"fidelity {reached} ({filter.Options.Fidelity})";
        if (!filter.Options.Fidelity.IsMetBy(reached))
        {
            return Check.That(Name, false, $"{figures}, with the greatest error at {Quantity.Hertz(reached.WorstHz)}");
        }

        // Other inputs spread their power, so only this one comes near the limit.
        int length = (int)Math.Min(SettlingSamples, longest) + MeasuredSamples;
        var hardest = new Stimulus($"a sine at {Quantity.Hertz(reached.WorstHz)}", Sine(reached.WorstHz, 0, length));
        SimulatorRun[] all = [.. runs, SimulatorRun.Of(filter, hardest)];
        double AllowedLsb(SimulatorRun run) => (maxError * run.RmsInput) + RoundingLsb;
        if (all.FirstOrDefault(run => !(run.RmsDesignError <= AllowedLsb(run))) is { } failing)
        {
            return Check.That(
                Name,
                false,
                $"the simulator departs from the design by {Quantity.Rounded(failing.RmsDesignError)} "
                    + $"LSB rms (at most {Quantity.Rounded(AllowedLsb(failing))}; {failing.Name})"
            );
        }

        return Check.That(
            Name,
            true,
            $"{figures}; the simulator keeps that limit on {Quantity.Count(all.Length, "input")}"
        );
    }

    /// <summary>
    /// With no limit on the fidelity, steady sines through the simulator must still keep the response's limits.
    /// </summary>
    private Check WithinResponse(Fidelity reached)
    {
        string figures = $"fidelity {reached}, with no limit";
        if (!filter.Response.Holds)
        {
            return Check.That(Name, false, $"{figures}; the response is outside its limits: {filter.Response.Detail}");
        }

        if (SettlingSamples > filter.Chain.Delay + (2L * longest))
        {
            return Check.That(
                Name,
                true,
                $"{figures}; the response keeps its limits, and rings too long to test with sines"
            );
        }

        double[] probes = [.. new[] { _design.FindPassbandCentreHz(), reached.WorstHz }.Union(filter.Response.Edges)];

        // A measured gain is uncertain, since each of its two runs has its input and its output rounded.
        double peakGain = filter.Proof.PeakGain;
        double roundingInInputLsb = (RoundingLsb / InputLsb) + (peakGain / 2);
        double uncertainty = (Math.Sqrt(2) * roundingInInputLsb / Amplitude) + (Onset * peakGain);
        foreach (double hertz in probes)
        {
            (double? minDb, double maxDb) = filter.Response.LimitsAt(hertz);
            double gain = SimulatedGain(hertz);
            if (20 * Math.Log10(gain + uncertainty) < minDb || gain - uncertainty > Math.Pow(10, maxDb / 20))
            {
                return Check.That(
                    Name,
                    false,
                    $"at {Quantity.Hertz(hertz)} the simulator's gain is "
                        + $"{Quantity.Decibels(20 * Math.Log10(gain))}, outside the limits of the response"
                );
            }
        }

        return Check.That(
            Name,
            true,
            $"{figures}; the simulator keeps the response's limits on {Quantity.Count(probes.Length, "sine")}"
        );
    }

    /// <summary>A cosine and a sine make one complex input, whose gain shows within a fraction of a cycle.</summary>
    private double SimulatedGain(double hertz)
    {
        int length = (int)SettlingSamples + MeasuredSamples;
        int[] real = filter.Start().Filter(Sine(hertz, 0, length));
        int[] imaginary = filter.Start().Filter(Sine(hertz, -0.5, length));
        Complex sum = 0;
        for (int n = length - MeasuredSamples; n < length; n++)
        {
            (double sin, double cos) = double.SinCosPi(2 * hertz * n / _design.SampleRate);
            sum += new Complex(real[n], imaginary[n]) * new Complex(cos, -sin);
        }

        return sum.Magnitude / MeasuredSamples / (Amplitude * InputLsb);
    }

    /// <summary>A cosine with a phase in half turns.</summary>
    private ImmutableArray<int> Sine(double hertz, double phase, int length)
    {
        double amplitude = Amplitude;
        double halfTurnsPerSample = 2 * hertz / _design.SampleRate;
        return
        [
            .. Enumerable
                .Range(0, length)
                .Select(n => (int)Math.Round(amplitude * double.CosPi((halfTurnsPerSample * n) + phase))),
        ];
    }
}
