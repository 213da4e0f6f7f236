using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>
/// The terminations in ohms. Infinity is an open end, and null the image impedance, which reflects nothing.
/// </summary>
internal readonly record struct Ends(double? SourceOhms, double? LoadOhms)
{
    public static string Describe(double? ohms) =>
        ohms switch
        {
            null => "matched",
            double.PositiveInfinity => "open",
            _ => Quantity.Ohms(ohms.Value),
        };

    public override string ToString() =>
        $"source {Describe(SourceOhms)}, load {(LoadOhms == 0 ? "short" : Describe(LoadOhms))}";
}
