using System.Numerics;

namespace FilterGen.Numerics.Series;

/// <summary>
/// The factor (Root - z)^Power, with z the unit delay. A pair is multiplied by (conjugate of Root - z)^Power too.
/// </summary>
internal readonly record struct RootPower(Complex Root, double Power, bool IsPair = false)
{
    private const int ShownDigits = 10;

    /// <summary>What keeps the factor from being a real, causal series; null if nothing does.</summary>
    public string? Fault
    {
        get
        {
            bool isWhole = double.IsInteger(IsPair ? 2 * Power : Power);
            if (Root == 0 && (!isWhole || Power < 0))
            {
                return "a root at 0 is a plain delay, which takes only a whole power from 0 up. "
                    + "Move the root, or change the power.";
            }

            if (Root.Real < 0 && !isWhole && !IsPair)
            {
                return "a negative root to a fractional power has complex weights. "
                    + Invariant($"For ({-Root.Real} + z)^{Power}, ")
                    + Invariant($"use the pair [{Root.Real}, 0] with the power {Power / 2}.");
            }

            return null;
        }
    }

    public override string ToString()
    {
        string real = Quantity.Rounded(Root.Real, ShownDigits);
        string imaginary = IsPair ? $" +/- {Quantity.Rounded(Math.Abs(Root.Imaginary), ShownDigits)}j" : "";
        string exponent = Power == 1 ? "" : $"^{Quantity.Rounded(Power, ShownDigits)}";
        return $"({real}{imaginary} - z){exponent}";
    }
}
