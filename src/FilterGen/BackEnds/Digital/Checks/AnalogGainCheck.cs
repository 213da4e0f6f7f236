using FilterGen.Design.Digital;
using FilterGen.Design.Rational;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>Holds rounded coefficients to the analog curve that their design was fitted to.</summary>
internal static class AnalogGainCheck
{
    public static Check Run(DiscretizedDesign design, DigitalFilter rounded)
    {
        double errorDb = design.Curve.MeasureErrorDb(rounded);
        string limit = Quantity.Decibels(design.ToleranceDb);
        return Check.That(
            "fit",
            errorDb <= design.ToleranceDb,
            $"the rounded filter is {RationalFilter.Describe(errorDb, design.Curve)} (at most {limit})"
        );
    }
}
