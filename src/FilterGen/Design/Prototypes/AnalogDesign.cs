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

    private readonly ImmutableArray<Complex> _allZeros;
    private readonly ImmutableArray<Complex> _allPoles;
    private ImmutableArray<double>? _grid;

    public AnalogDesign(PlacedPrototype prototype)
    {
        (Characteristic characteristic, BandTransform transform, _) = Prototype = prototype;
        int zerosAtInfinity = characteristic.Order - (2 * characteristic.TransmissionZeros.Length);
        Poles = [.. characteristic.Poles.SelectMany(pole => transform.MapRoot(pole))];
        Zeros =
        [
            .. characteristic
                .TransmissionZeros.SelectMany(w => transform.FromPrototype(w))
                .Select(f => new Complex(0, f / ScaleHz)),
            .. Enumerable.Range(0, zerosAtInfinity).SelectMany(_ => transform.MapInfinity()),
        ];
        _allZeros = [.. Roots.WithConjugates(Zeros)];
        _allPoles = [.. Roots.WithConjugates(Poles)];

        double centre = transform.PassbandCentre;
        double unscaled = double.IsFinite(centre) ? LogTransfer(new Complex(0, centre / ScaleHz)).Real : 0;
        LogGain = (-LossLevels.ToDecibels(characteristic.Level(0)) / DecibelsPerNeper) - unscaled;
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

    /// <summary>By when a step has died away.</summary>
    public double SettlingSeconds =>
        (8 / (Math.Tau * ScaleHz * Poles.Min(pole => -pole.Real)))
        + (2 * At(Math.Min(Prototype.Transform.PassbandCentre, Grid[^1])).GroupDelaySeconds);

    public ImmutableArray<double> NullsHz =>
        [.. Prototype.Characteristic.TransmissionZeros.SelectMany(w => Prototype.Transform.FromPrototype(w)).Order()];

    public ImmutableArray<double> EdgesAt(double level) =>
        Prototype.Transform.FromPrototype(Prototype.Characteristic.Crossing(level));

    public ResponsePoint At(double hertz)
    {
        var s = new Complex(0, hertz / ScaleHz);
        Complex log = LogTransfer(s);

        // Zeros on the axis only make the phase jump; they add no delay.
        double delay = 0;
        foreach (Complex pole in _allPoles)
        {
            delay += Aberth.Reciprocal(s - pole).Real;
        }

        return new ResponsePoint(hertz, log.Real * DecibelsPerNeper, log.Imaginary, delay / (Math.Tau * ScaleHz));
    }

    public IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count) =>
        TimeResponseOf(s => Complex.Exp(LogTransfer(s / (Math.Tau * ScaleHz))), excitation, count);

    /// <summary>
    /// The time response of a transfer function with about this design's poles. The samples span the settling time,
    /// unless that would leave fewer than eight to a cycle of the fastest pole.
    /// </summary>
    public IEnumerable<TimePoint> TimeResponseOf(Func<Complex, Complex> transfer, Excitation excitation, int count)
    {
        double fastest = FastestPole,
            interval = Math.Min(SettlingSeconds / count, Math.Tau / fastest / 8);
        return InverseLaplace
            .Samples(excitation == Excitation.Step ? s => transfer(s) / s : transfer, fastest, interval, count)
            .Select((value, i) => new TimePoint(i * interval, value));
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

    private Complex LogTransfer(Complex s) => LogGain + LogProduct(_allZeros, s) - LogProduct(_allPoles, s);
}
