using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using MathNet.Numerics;

namespace FilterGen.Design.Prototypes;

/// <summary>
/// H(s) = gain * product of (s/scale - zero) / product of (s/scale - pole), with scale = 2 pi <see cref="ScaleHz"/>.
/// The gain is kept as its logarithm, so that no order or frequency overflows.
/// </summary>
internal sealed class AnalogDesign : IPrototypeDesign
{
    private const double DecibelsPerNeper = 20 / Constants.Ln10;

    // A step has died away after this many time constants of the slowest pole, and twice the passband's delay.
    private const double SettlingTimeConstants = 8;
    private const double MinSamplesPerCycle = 8;

    private readonly ImmutableArray<Complex> _allZeros;
    private readonly ImmutableArray<Complex> _allPoles;
    private ImmutableArray<double>? _grid;

    private AnalogDesign(PlacedPrototype prototype, ImmutableArray<Complex> prototypePoles)
    {
        Prototype = prototype;
        Poles = [.. prototypePoles.SelectMany(pole => prototype.Transform.MapRoot(pole))];
        Zeros = TransformZeros(prototype.Characteristic, prototype.Transform);
        _allZeros = [.. Roots.WithConjugates(Zeros)];
        _allPoles = [.. Roots.WithConjugates(Poles)];

        // The centre of the passband has the prototype's gain at DC. The ratio of the products is 1 at infinity.
        double centre = prototype.Transform.PassbandCentre;
        double logRatio = double.IsFinite(centre) ? LogTransfer(logGain: 0, new Complex(0, centre / ScaleHz)).Real : 0;
        double lossAtCentreDb = LossLevels.ToDecibels(prototype.Characteristic.Level(0));
        LogGain = (-lossAtCentreDb / DecibelsPerNeper) - logRatio;
    }

    public PlacedPrototype Prototype { get; }

    public double GainDb => 0;

    public double ScaleHz => Prototype.Transform.Scale;

    /// <summary>The finite zeros, as <see cref="Roots"/> keeps them.</summary>
    public ImmutableArray<Complex> Zeros { get; }

    /// <summary>The poles, as <see cref="Roots"/> keeps them.</summary>
    public ImmutableArray<Complex> Poles { get; }

    public double LogGain { get; }

    public int ZerosAtInfinity => _allPoles.Length - _allZeros.Length;

    public ImmutableArray<double> Grid => _grid ??= [.. FrequencyGrid.Around(Poles, Zeros).Select(w => w * ScaleHz)];

    /// <summary>A frequency low enough to stand for DC, where an inductor has no admittance to write down.</summary>
    public double NearDc => 1e-6 * Grid[1];

    /// <summary>The magnitude of the fastest pole, in rad/s.</summary>
    public double FastestPole => Math.Tau * ScaleHz * Poles.Max(pole => pole.Magnitude);

    /// <summary>The time by which the transient after a step has died away.</summary>
    public double SettlingSeconds
    {
        get
        {
            double slowestDecayRate = Math.Tau * ScaleHz * Poles.Min(pole => -pole.Real);
            double delay = At(Math.Min(Prototype.Transform.PassbandCentre, Grid[^1])).GroupDelaySeconds;
            return (SettlingTimeConstants / slowestDecayRate) + (2 * delay);
        }
    }

    public ImmutableArray<double> NullsHz =>
        [.. Prototype.Characteristic.TransmissionZeros.SelectMany(w => Prototype.Transform.FromPrototype(w)).Order()];

    public ImmutableArray<double> EdgesAt(double level) =>
        Prototype.Transform.FromPrototype(Prototype.Characteristic.Crossing(level));

    /// <summary>Finds the prototype's poles, and transforms them and its zeros to the band.</summary>
    public static AnalogDesign From(PlacedPrototype prototype) => new(prototype, prototype.Characteristic.FindPoles());

    public ResponsePoint At(double hertz)
    {
        var s = new Complex(0, hertz / ScaleHz);
        Complex log = LogTransfer(LogGain, s);

        // Zeros on the axis only make the phase jump; they add no delay.
        double delay = 0;
        foreach (Complex pole in _allPoles)
        {
            delay += Aberth.Reciprocal(s - pole).Real;
        }

        return new ResponsePoint(hertz, log.Real * DecibelsPerNeper, log.Imaginary, delay / (Math.Tau * ScaleHz));
    }

    public IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count) =>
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

    private static ImmutableArray<Complex> TransformZeros(Characteristic characteristic, BandTransform transform)
    {
        IEnumerable<Complex> fromFinite = characteristic
            .TransmissionZeros.SelectMany(w => transform.FromPrototype(w))
            .Select(frequency => new Complex(0, frequency / transform.Scale));
        int zerosAtInfinity = characteristic.Order - (2 * characteristic.TransmissionZeros.Length);
        IEnumerable<Complex> fromInfinite = Enumerable
            .Range(0, zerosAtInfinity)
            .SelectMany(_ => transform.MapInfinity());
        return [.. fromFinite, .. fromInfinite];
    }

    private static Complex LogProduct(ImmutableArray<Complex> roots, Complex s)
    {
        var product = new ScaledProduct();
        foreach (Complex root in roots)
        {
            product.Multiply(s - root);
        }

        return product.Log;
    }

    private Complex LogTransfer(double logGain, Complex s) =>
        logGain + LogProduct(_allZeros, s) - LogProduct(_allPoles, s);
}
