using FilterGen.Design.Digital;

namespace FilterGen.Design.Rational;

/// <summary>How a <see cref="TransferFunction"/> becomes a digital filter.</summary>
internal enum AnalogMapping
{
    /// <summary>See <see cref="MagnitudeFit"/>.</summary>
    Fit,

    /// <summary>See <see cref="BilinearMap"/>.</summary>
    Bilinear,
}

/// <summary>The sections that stand for a <see cref="TransferFunction"/>, with the curve that they stand for.</summary>
internal sealed class DiscretizedDesign : DirectDesign
{
    private DiscretizedDesign(DirectDesign design, AnalogCurve curve, AnalogMapping mapping, double toleranceDb)
        : base(design)
    {
        Curve = curve;
        Mapping = mapping;
        ToleranceDb = toleranceDb;
    }

    public AnalogCurve Curve { get; }

    public AnalogMapping Mapping { get; }

    /// <summary>A fit's limit, which also holds once a target has rounded the coefficients.</summary>
    public double ToleranceDb { get; }

    public static DiscretizedDesign Discretize(AnalogCurve curve, AnalogMapping mapping, double toleranceDb)
    {
        DirectDesign design = mapping switch
        {
            AnalogMapping.Fit => Fitted(curve, toleranceDb),
            AnalogMapping.Bilinear => Plain(BilinearMap.Apply(curve), curve),
        };
        return new(design, curve, mapping, toleranceDb);
    }

    private static DirectDesign Plain(Cascade cascade, AnalogCurve curve) =>
        new(cascade, curve.GainDb, cascade.OwnGrid);

    /// <summary>Rounding must keep what is left of the tolerance, down to the lowest gain that is compared.</summary>
    private static DirectDesign Fitted(AnalogCurve curve, double toleranceDb)
    {
        Cascade cascade = MagnitudeFit.Find(curve, toleranceDb);
        DirectDesign plain = Plain(cascade, curve);
        double depthDb = plain.FindPeakDb() - curve.FindLowestDb() + (2 * toleranceDb);
        return new(cascade, plain.GainDb, plain.Grid)
        {
            HeldDb = Math.Max(depthDb, DefaultHeldDb),
            SpareDb = toleranceDb - curve.MeasureErrorDb(cascade),
        };
    }
}
