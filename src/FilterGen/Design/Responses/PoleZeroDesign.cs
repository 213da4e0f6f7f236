using System.Numerics;
using FilterGen.Numerics;
using MathNet.Numerics;

namespace FilterGen.Design.Responses;

/// <summary>
/// An analog filter of finite order: H(s) = gain * product of (s/scale - zero) / product of (s/scale - pole), with
/// scale = 2 pi <see cref="ScaleHz"/>. The gain is kept as its logarithm, so that no order or frequency overflows.
/// </summary>
internal abstract class PoleZeroDesign(double scaleHz, ImmutableArray<Complex> zeros, ImmutableArray<Complex> poles)
    : IDesign
{
    public const double DecibelsPerNeper = 20 / Constants.Ln10;

    // A step has died away after this many time constants of the slowest pole, and twice the passband's delay.
    private const double SettlingTimeConstants = 8;
    private const double MinSamplesPerCycle = 8;

    private readonly ImmutableArray<Complex> _allZeros = [.. Roots.WithConjugates(zeros)];
    private readonly ImmutableArray<Complex> _allPoles = [.. Roots.WithConjugates(poles)];
    private ImmutableArray<double>? _grid;

    public double GainDb => 0;

    public double ScaleHz => scaleHz;

    /// <summary>The finite zeros, as <see cref="Roots"/> keeps them.</summary>
    public ImmutableArray<Complex> Zeros { get; } = zeros;

    /// <summary>The poles, as <see cref="Roots"/> keeps them.</summary>
    public ImmutableArray<Complex> Poles { get; } = poles;

    public double LogGain { get; protected init; }

    /// <summary>Negative where there are more zeros than poles.</summary>
    public int ZerosAtInfinity => _allPoles.Length - _allZeros.Length;

    public ImmutableArray<double> Grid => _grid ??= [.. ScaledGrid().Select(w => w * ScaleHz)];

    /// <summary>The magnitude of the fastest pole, in rad/s.</summary>
    public double FastestPole => Math.Tau * ScaleHz * Poles.Max(pole => pole.Magnitude);

    /// <summary>The time by which the transient after a step has died away.</summary>
    public double SettlingSeconds
    {
        get
        {
            double slowestDecayRate = Math.Tau * ScaleHz * Poles.Min(pole => -pole.Real);
            return (SettlingTimeConstants / slowestDecayRate) + (2 * PassbandDelaySeconds);
        }
    }

    protected abstract double PassbandDelaySeconds { get; }

    public ResponsePoint At(double hertz)
    {
        var s = new Complex(0, hertz / ScaleHz);
        Complex log = LogTransfer(LogGain, s);
        double delay = 0;
        foreach (Complex pole in _allPoles)
        {
            delay += Aberth.Reciprocal(s - pole).Real;
        }

        // Zeros on the axis only make the phase jump; they add no delay.
        foreach (Complex zero in _allZeros)
        {
            delay -= zero.Real == 0 ? 0 : Aberth.Reciprocal(s - zero).Real;
        }

        return new ResponsePoint(hertz, log.Real * DecibelsPerNeper, log.Imaginary, delay / (Math.Tau * ScaleHz));
    }

    public virtual IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count) =>
        TimeResponseOf(s => Complex.Exp(LogTransfer(LogGain, s / (Math.Tau * ScaleHz))), excitation, count);

    /// <summary>
    /// The time response of a transfer function with about this design's poles. The samples span the settling time,
    /// unless that would leave fewer than eight to a cycle of the fastest pole.
    /// </summary>
    public IEnumerable<TimePoint> TimeResponseOf(Func<Complex, Complex> transfer, Excitation excitation, int count)
    {
        double fastest = FastestPole;
        double interval = Math.Min(SettlingSeconds / count, Math.Tau / fastest / MinSamplesPerCycle);
        Func<Complex, Complex> output = excitation == Excitation.Step ? s => transfer(s) / s : transfer;
        return InverseLaplace
            .Samples(output, fastest, interval, count)
            .Select((value, i) => new TimePoint(i * interval, value));
    }

    /// <summary>The <see cref="Grid"/>, in units of <see cref="ScaleHz"/>.</summary>
    protected abstract IEnumerable<double> ScaledGrid();

    protected Complex LogTransfer(double logGain, Complex s) =>
        logGain + LogProduct(_allZeros, s) - LogProduct(_allPoles, s);

    private static Complex LogProduct(ImmutableArray<Complex> roots, Complex s)
    {
        var product = new ScaledProduct();
        foreach (Complex root in roots)
        {
            product.Multiply(s - root);
        }

        return product.Log;
    }
}
