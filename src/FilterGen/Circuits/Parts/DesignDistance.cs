using System.Numerics;
using FilterGen.Design.Prototypes;

namespace FilterGen.Circuits.Parts;

/// <summary>
/// The error max |g Hc - H| of <see cref="CircuitFidelity"/>, made quick for a search over a circuit's values. The
/// magnitude of g is fixed by the exact values: were it free, a search would buy shape with mismatch, and spoil the
/// return loss.
/// </summary>
internal sealed class DesignDistance
{
    // Under this gain the design has no shape to lose, and the circuit's limits hold it down.
    private const double MinGain = 3e-3;

    // The design's grid is fine enough to find a ripple's top, which ranking does not need.
    private const int Thinning = 3;

    private readonly ICircuitModel _model;
    private readonly AnalogDesign _design;
    private readonly bool _shiftsPhase;
    private readonly double[] _hertz;
    private readonly Complex[] _wanted;
    private readonly double _gain;

    private DesignDistance(
        ICircuitModel model,
        AnalogDesign design,
        bool shiftsPhase,
        double[] hertz,
        Complex[] wanted,
        double gain
    )
    {
        _model = model;
        _design = design;
        _shiftsPhase = shiftsPhase;
        _hertz = hertz;
        _wanted = wanted;
        _gain = gain;
    }

    /// <summary>Picks the frequencies, and fits g to the exact values.</summary>
    /// <param name="model">The circuit with exact values, and with its losses.</param>
    /// <param name="design">What it should follow.</param>
    /// <param name="shiftsPhase">Whether a flat shift of phase is taken out.</param>
    public static DesignDistance Prepare(ICircuitModel model, AnalogDesign design, bool shiftsPhase)
    {
        double[] grid =
        [
            .. design
                .Grid.Select(hertz => Math.Max(hertz, design.NearDc))
                .Where(hertz => design.At(hertz).Gain.Magnitude > MinGain)
                .Where((_, i) => i % Thinning == 0),
        ];
        Complex[] wanted = [.. grid.Select(hertz => design.At(hertz).Gain)];
        Complex fitted = CircuitFidelity.LeastSquaresGain(Response(model, grid, [.. model.Values]), wanted);
        double gain = Math.CopySign(fitted.Magnitude, fitted.Real);
        return new DesignDistance(model, design, shiftsPhase, grid, wanted, gain);
    }

    public double Of(double[] values)
    {
        Complex[] actual = Response(_model, _hertz, values);
        return CircuitFidelity.WorstError(Gain(actual), actual, _wanted);
    }

    /// <summary>The real and imaginary parts of g Hc - H, in some unit.</summary>
    public double[] Differences(double[] values, double unit)
    {
        Complex[] actual = Response(_model, _hertz, values);
        Complex gain = Gain(actual);
        double[] differences = new double[2 * actual.Length];
        for (int i = 0; i < actual.Length; i++)
        {
            Complex difference = ((gain * actual[i]) - _wanted[i]) / unit;
            differences[2 * i] = difference.Real;
            differences[(2 * i) + 1] = difference.Imaginary;
        }

        return differences;
    }

    /// <summary>How far the design lies from itself with a band that is wider by a share.</summary>
    public double OfWiderBand(double share)
    {
        BandTransform band = _design.Prototype.Transform;
        BandTransform widened = band with { Width = band.Width * (1 + share) };
        AnalogDesign wider = AnalogDesign.From(_design.Prototype with { Transform = widened });
        return CircuitFidelity.WorstError(1, [.. _hertz.Select(hertz => wider.At(hertz).Gain)], _wanted);
    }

    /// <summary>The greatest rms change in the response, with each part drawn evenly from within a tolerance.</summary>
    public double Scatter(double tolerance)
    {
        const double Change = 1e-7;
        double[] nominal = Differences([.. _model.Values], 1);
        double[] variances = new double[_hertz.Length];
        foreach ((int part, double value) in _model.Values.Index())
        {
            double[] moved = Differences([.. _model.Values.SetItem(part, value * (1 + Change))], 1);
            for (int i = 0; i < moved.Length; i++)
            {
                // An error that is uniform within plus or minus a has the variance a^2 / 3.
                double most = (moved[i] - nominal[i]) * tolerance / Change;
                variances[i / 2] += most * most / 3;
            }
        }

        return Math.Sqrt(variances.Max());
    }

    private Complex Gain(Complex[] actual) =>
        _shiftsPhase
            ? Complex.FromPolarCoordinates(Math.Abs(_gain), CircuitFidelity.LeastSquaresGain(actual, _wanted).Phase)
            : _gain;

    private static Complex[] Response(ICircuitModel model, double[] grid, double[] values) =>
        Array.ConvertAll(grid, hertz => CircuitFidelity.Finite(model.Gain(hertz, values)));
}
