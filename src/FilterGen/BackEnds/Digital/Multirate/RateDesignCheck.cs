using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Multirate;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>
/// The check that a chain with changes of rate is the filter that was designed: in the frequency domain, and by sines
/// through its simulator. Its limits are the fidelity, or without one, those of the response guarantee.
/// </summary>
/// <param name="datapath">The chain.</param>
/// <param name="probe">Measures its simulator.</param>
/// <param name="longest">A limit on the length of each sine.</param>
internal sealed class RateDesignCheck(MultirateDatapath datapath, SineProbe probe, long longest)
{
    private const string Name = "design";

    private readonly FidelityLimit _limit = datapath.Limits.Fidelity;

    public Check Run()
    {
        // The search's own figure is not trusted here, since this is the check on it.
        Fidelity reached = Fidelity.Measure(datapath.Design, datapath.Quantised);
        string figures = _limit.Db is null ? $"fidelity {reached}, with no limit" : $"fidelity {reached} ({_limit})";
        if (!_limit.IsMetBy(reached))
        {
            return Check.That(Name, false, $"{figures}, with the greatest error at {Quantity.Hertz(reached.WorstHz)}");
        }

        if (_limit.Db is null && !datapath.Response.Holds)
        {
            string detail = datapath.Response.Detail;
            return Check.That(Name, false, $"{figures}; the response is outside its limits: {detail}");
        }

        if (probe.Length > longest)
        {
            return Check.That(Name, true, $"{figures}; it rings too long to test with sines");
        }

        ImmutableArray<double> edges = datapath.Design.Only is null ? [] : datapath.Response.Edges;
        double[] probes = [datapath.Design.FindPassbandCentreHz(), reached.WorstHz, .. edges];
        return RunSines(figures, probes.Distinct());
    }

    private Check RunSines(string figures, IEnumerable<double> frequencies)
    {
        (double Hertz, Complex Gain)[] measured =
        [
            .. from hertz in frequencies.AsParallel().AsOrdered()
            let gain = probe.MeasureGain(hertz)
            where gain is not null
            select (hertz, gain.Value),
        ];
        string limits = _limit.Db is null ? "the response's limits" : "that limit";
        foreach ((double hertz, Complex gain) in measured.Where(sine => !KeepsLimits(sine.Hertz, sine.Gain)))
        {
            string level = Quantity.Decibels(20 * Math.Log10(gain.Magnitude));
            string phase = Quantity.Rounded(double.RadiansToDegrees(gain.Phase));
            return Check.That(
                Name,
                false,
                $"{figures}; at {Quantity.Hertz(hertz)} the simulator has {level} and {phase} degrees, outside {limits}"
            );
        }

        string evidence =
            measured.Length == 0
                ? "the input's own error saturates the output, so sines cannot test it"
                : $"the simulator keeps {limits} on {Quantity.Count(measured.Length, "sine")}";
        return Check.That(Name, true, $"{figures}; {evidence}");
    }

    private bool KeepsLimits(double hertz, Complex gain)
    {
        if (_limit.MaxError(datapath.Design) is { } maxError)
        {
            return (gain - datapath.Design.At(hertz).Gain).Magnitude <= maxError + probe.Uncertainty;
        }

        // Among several stages, the response's limits are each stage's own, and were kept by the rounded coefficients.
        if (datapath.Design.Only is null)
        {
            return (gain - datapath.Quantised.At(hertz).Gain).Magnitude <= probe.Uncertainty;
        }

        (double? minDb, double maxDb) = datapath.Response.LimitsAt(hertz);
        bool isTooLow = 20 * Math.Log10(gain.Magnitude + probe.Uncertainty) < minDb;
        return !isTooLow && gain.Magnitude - probe.Uncertainty <= Math.Pow(10, maxDb / 20);
    }
}
