using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>The exact response of a function of s.</summary>
/// <param name="transfer">The function, with its slope against s.</param>
/// <param name="inTime">Gives the response in time.</param>
/// <param name="settlingSeconds">The time that the samples of a time response span.</param>
/// <param name="view">The frequencies that are worth showing.</param>
/// <param name="delaySeconds">A plain delay that it is known to hold.</param>
internal sealed class AnalogResponse(
    Func<Complex, Jet> transfer,
    Func<Excitation, Func<double, double>> inTime,
    double settlingSeconds,
    FrequencyRange view,
    double delaySeconds
) : ExactResponse(view, delaySeconds)
{
    public AnalogResponse(TwoPort port, FrequencyRange view)
        : this(port.Value, port.TimeResponse, port.SettlingSeconds, view, port.ArrivalSeconds) { }

    public override IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count)
    {
        Func<double, double> response = inTime(excitation);
        return Enumerable
            .Range(0, count)
            .Select(n => n * settlingSeconds / count)
            .Select(seconds => new TimePoint(seconds, response(seconds)));
    }

    protected override Jet Evaluate(double hertz) => transfer(new(0, Math.Tau * hertz));

    protected override double DelayOf(Jet value) => -value.LogSlope.Real;
}
