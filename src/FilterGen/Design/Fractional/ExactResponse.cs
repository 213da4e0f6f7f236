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
    private ImmutableArray<double>? _grid;

    public FrequencyRange View => view;

    public double DelaySeconds => delaySeconds;

    public virtual double GainDb => 0;

    /// <summary>Null for an analog response.</summary>
    public virtual double? SampleRate => null;

    public ImmutableArray<double> Grid => _grid ??= [0, .. ReferenceResponse.Sample(this, view).Hertz];

    public Complex Gain(double hertz) => ValueOrLimit(hertz).UnscaledValue;

    public ResponsePoint At(double hertz)
    {
        Jet value = ValueOrLimit(hertz);
        double delay = DelayOf(value);
        if (!double.IsFinite(delay))
        {
            // A null or a pole has no delay, so that of a frequency just beside it stands in.
            delay = DelayOf(Evaluate(hertz == 0 ? 1e-7 * view.High : hertz * (1 - 1e-7)));
        }

        double magnitudeDb = value.LogMagnitude * 20 / Constants.Ln10;
        return new(hertz, magnitudeDb, value.Value.Phase, double.IsFinite(delay) ? delay : 0);
    }

    public abstract IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count);

    protected abstract Jet Evaluate(double hertz);

    /// <summary>The group delay in seconds, from a value's slope.</summary>
    protected abstract double DelayOf(Jet value);

    /// <summary>Where a formula is 0/0, as at DC, its limit stands in.</summary>
    private Jet ValueOrLimit(double hertz)
    {
        Jet value = Evaluate(hertz);
        if (!double.IsNaN(value.LogMagnitude))
        {
            return value;
        }

        return Evaluate(hertz == 0 ? 1e-40 * view.High : hertz * (1 - 1e-9));
    }
}
