using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using MathNet.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>The response of a formula, with nothing truncated or fitted.</summary>
/// <param name="view">The frequencies that are worth showing.</param>
/// <param name="delaySeconds">A plain delay that the response is known to hold.</param>
internal abstract class ExactResponse(FrequencyRange view, double delaySeconds) : IDesign
{
    public FrequencyRange View => view;

    public double DelaySeconds => delaySeconds;

    public virtual double GainDb => 0;

    /// <summary>Null for an analog response.</summary>
    public virtual double? SampleRate => null;

    public ImmutableArray<double> Grid =>
        field.IsDefault ? field = [0, .. new ReferenceResponse(this, view).Hertz] : field;

    public Complex Gain(double hertz) => Defined(hertz).UnscaledValue;

    public ResponsePoint At(double hertz)
    {
        Jet value = Defined(hertz);
        double delay = DelayOf(value);
        delay = double.IsFinite(delay) ? delay : DelayOf(Evaluate(hertz == 0 ? 1e-7 * view.High : hertz * (1 - 1e-7)));
        return new(
            hertz,
            value.LogMagnitude * 20 / Constants.Ln10,
            value.Value.Phase,
            double.IsFinite(delay) ? delay : 0
        );
    }

    public abstract IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count);

    protected abstract Jet Evaluate(double hertz);

    /// <summary>The group delay in seconds, from a value's slope.</summary>
    protected abstract double DelayOf(Jet value);

    /// <summary>Where a formula is 0/0, as at DC, its limit stands in.</summary>
    private Jet Defined(double hertz) =>
        Evaluate(hertz) is var value && !double.IsNaN(value.LogMagnitude)
            ? value
            : Evaluate(hertz == 0 ? 1e-40 * view.High : hertz * (1 - 1e-9));
}

/// <summary>A function of s.</summary>
/// <param name="transfer">With its slope against s.</param>
/// <param name="inTime">Gives the response in time.</param>
/// <param name="settlingSeconds">What the samples of that span.</param>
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
