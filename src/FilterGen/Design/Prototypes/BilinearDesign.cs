using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Design.Prototypes;

/// <summary>
/// The bilinear transform, s = (z - 1) / (z + 1), of an analog filter designed on the warped axis
/// tan(pi f / sample rate).
/// </summary>
internal sealed class BilinearDesign : DigitalDesign, IPrototypeDesign
{
    // Half the sample rate warps to infinity, for which this many times the design's own scale stands in.
    private const double NearInfinity = 1e20;

    private readonly AnalogDesign _warped;
    private ImmutableArray<double>? _grid;
    private Cascade? _cascade;

    public BilinearDesign(AnalogDesign warped, double sampleRate, double gainDb)
        : base(sampleRate, gainDb) => _warped = warped;

    public override double FindPeakDb() => GainDb;

    public PlacedPrototype Prototype => _warped.Prototype;

    public override double FindPassbandCentreHz() => Unwarp(Prototype.Transform.PassbandCentre);

    public override ImmutableArray<double> Grid =>
        _grid ??= [.. _warped.Grid.Select(Unwarp).Append(SampleRate / 2).Distinct()];

    /// <summary>The sections. A frequency response needs none, so they are made when they are first used.</summary>
    public override Cascade Coefficients => _cascade ??= MakeCascade();

    public ImmutableArray<double> NullsHz => [.. _warped.NullsHz.Select(Unwarp)];

    public ImmutableArray<double> EdgesAt(double level) => [.. _warped.EdgesAt(level).Select(Unwarp)];

    /// <summary>
    /// The response is taken from the warped roots, which keep more digits at low cut-offs than any sections can.
    /// </summary>
    public override ResponsePoint At(double hertz)
    {
        double w = Math.Min(Warp(hertz, SampleRate), NearInfinity * _warped.ScaleHz);
        ResponsePoint point = _warped.At(w);
        bool isNull = hertz == SampleRate / 2 && _warped.ZerosAtInfinity > 0;
        double magnitudeDb = isNull ? double.NegativeInfinity : point.MagnitudeDb + GainDb;

        // The delay is a slope against frequency, so it takes the slope of the warping as a factor.
        double delaySeconds = point.GroupDelaySeconds * Math.PI * (1 + (w * w)) / SampleRate;
        return new ResponsePoint(hertz, magnitudeDb, double.DegreesToRadians(point.PhaseDegrees), delaySeconds);
    }

    /// <summary>This design, with its sections made. It is refused if rounding to doubles makes one unstable.</summary>
    public BilinearDesign WithSections()
    {
        _cascade ??= MakeCascade();
        return this;
    }

    public static double Warp(double hertz, double sampleRate) => double.TanPi(hertz / sampleRate);

    private double Unwarp(double w) => double.AtanPi(w) * SampleRate;

    private Complex ToZ(Complex root) => (1 + (root * _warped.ScaleHz)) / (1 - (root * _warped.ScaleHz));

    private Cascade MakeCascade()
    {
        List<Section> sections = SectionArranger.Pair(
            [.. _warped.Poles.Select(ToZ)],
            [.. _warped.Zeros.Select(ToZ), .. Enumerable.Repeat(-Complex.One, _warped.ZerosAtInfinity)]
        );
        if (!sections.All(section => section.IsStable))
        {
            throw CannotMeetException.PoleOnTheCircle(Quantity.Hertz(SampleRate));
        }

        List<Section> arranged = SectionArranger.Arrange(sections, [.. Grid.Select(hertz => hertz / SampleRate)]);
        var cascade = new Cascade([.. arranged], SampleRate);
        double shortfallDb = At(FindPassbandCentreHz()).MagnitudeDb - cascade.At(FindPassbandCentreHz()).MagnitudeDb;
        return cascade.Scaled(Math.Pow(10, shortfallDb / 20));
    }
}
