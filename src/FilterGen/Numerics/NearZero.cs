namespace FilterGen.Numerics;

/// <summary>
/// exp(x) - 1 and ln(1 + x) to full precision for small x. The framework's versions subtract naively, and Math.NET's
/// Expm1 is good to only eight digits.
/// </summary>
internal static class NearZero
{
    public static double ExpMinusOne(double x) =>
        Math.Abs(x) < 1 ? 2 * Math.Sinh(x / 2) * Math.Exp(x / 2) : Math.Exp(x) - 1;

    public static double LogOnePlus(double x) => Math.Abs(x) < 0.5 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x);
}
