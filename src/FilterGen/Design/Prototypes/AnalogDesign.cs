using System.Numerics;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Prototypes;

/// <summary>The analog filter that a prototype becomes in its band.</summary>
internal sealed class AnalogDesign : PoleZeroDesign, IPrototypeDesign
{
    private AnalogDesign(PlacedPrototype prototype, ImmutableArray<Complex> zeros, ImmutableArray<Complex> poles)
        : base(prototype.Transform.Scale, zeros, poles)
    {
        Prototype = prototype;

        // The centre of the passband has the prototype's gain at DC. The ratio of the products is 1 at infinity.
        double centre = prototype.Transform.PassbandCentre;
        double logRatio = double.IsFinite(centre) ? LogTransfer(logGain: 0, new Complex(0, centre / ScaleHz)).Real : 0;
        double lossAtCentreDb = LossLevels.ToDecibels(prototype.Characteristic.Level(0));
        LogGain = (-lossAtCentreDb / DecibelsPerNeper) - logRatio;
    }

    public PlacedPrototype Prototype { get; }

    /// <summary>A frequency low enough to stand for DC, where an inductor has no admittance to write down.</summary>
    public double NearDc => 1e-6 * Grid[1];

    public ImmutableArray<double> NullsHz =>
        [.. Prototype.Characteristic.TransmissionZeros.SelectMany(w => Prototype.Transform.FromPrototype(w)).Order()];

    protected override double PassbandDelaySeconds =>
        At(Math.Min(Prototype.Transform.PassbandCentre, Grid[^1])).GroupDelaySeconds;

    public ImmutableArray<double> EdgesAt(double level) =>
        Prototype.Transform.FromPrototype(Prototype.Characteristic.Crossing(level));

    /// <summary>Finds the prototype's poles, and transforms them and its zeros to the band.</summary>
    public static AnalogDesign From(PlacedPrototype prototype) =>
        new(
            prototype,
            TransformZeros(prototype.Characteristic, prototype.Transform),
            [.. prototype.Characteristic.FindPoles().SelectMany(pole => prototype.Transform.MapRoot(pole))]
        );

    protected override IEnumerable<double> ScaledGrid() => FrequencyGrid.Around(Poles, Zeros);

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
}
