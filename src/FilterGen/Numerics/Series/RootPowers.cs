using System.Numerics;

namespace FilterGen.Numerics.Series;

/// <summary>(Root - z)^Power, z the unit delay; for a pair, times the same with the conjugate root.</summary>
internal readonly record struct RootPower(Complex Root, double Power, bool IsPair = false)
{
    /// <summary>What keeps the factor from being a real, causal series; null if nothing does.</summary>
    public string? Fault =>
        (Root == 0, double.IsInteger(IsPair ? 2 * Power : Power)) switch
        {
            (true, var isWhole) when !isWhole || Power < 0 =>
                "a root at 0 is a plain delay, which takes only a whole power from 0 up. "
                    + "Move the root, or change the power.",
            (false, false) when !IsPair && Root.Real < 0 =>
                "a negative root to a fractional power has complex weights. "
                    + Invariant($"For ({-Root.Real} + z)^{Power}, use the pair [{Root.Real}, ")
                    + Invariant($"0] with the power {Power / 2}."),
            _ => null,
        };

    public override string ToString()
    {
        string real = Quantity.Rounded(Root.Real, 10),
            imaginary = Quantity.Rounded(Math.Abs(Root.Imaginary), 10);
        return $"({real}{(IsPair ? $" +/- {imaginary}j" : "")} - "
            + $"z){(Power == 1 ? "" : $"^{Quantity.Rounded(Power, 10)}")}";
    }
}

/// <summary>
/// Lead times the product of (1 - z / root)^power, on the branch that is 1 at z = 0. A root off the real axis stands
/// for its pair, and one at 0 for a power of z. Equal roots are merged, so a factor that cancels leaves no singularity.
/// </summary>
internal sealed record RootPowers(Jet Lead, ImmutableArray<(Complex Root, double Power)> Factors)
{
    /// <summary>The factors that are no polynomials, nearest first.</summary>
    public IEnumerable<(Complex Root, double Power)> Singular =>
        Factors
            .Where(factor => factor.Power < 0 || !double.IsInteger(factor.Power))
            .OrderBy(factor => factor.Root.Magnitude);

    /// <summary>Of convergence.</summary>
    public double Radius =>
        Singular.Select(factor => factor.Root.Magnitude).DefaultIfEmpty(double.PositiveInfinity).First();

    public static RootPowers operator *(RootPowers a, RootPowers b) =>
        new(
            a.Lead * b.Lead,
            [
                .. a
                    .Factors.Concat(b.Factors)
                    .GroupBy(
                        factor => factor.Root,
                        (root, same) => (Root: root, Power: Snapped(same.Sum(factor => factor.Power)))
                    )
                    .Where(factor => factor.Power != 0),
            ]
        );

    public static RootPowers Of(double constant) => new(constant, []);

    public static RootPowers Of(RootPower factor)
    {
        (Complex root, double power) = (
            new(factor.Root.Real, Math.Abs(factor.Root.Imaginary)),
            factor.IsPair ? 2 * factor.Power : factor.Power
        );
        double sign = !factor.IsPair && root.Real <= 0 && power % 2 != 0 ? -1 : 1,
            log = root == 0 ? 0 : power * Math.Log(root.Magnitude);
        Jet lead =
            Math.Abs(log) < 200 ? sign * (root == 0 ? 1 : Math.Pow(root.Magnitude, power)) : new Jet(sign, 0, log);
        return new(lead, power == 0 ? [] : [(root, root.Imaginary == 0 ? power : factor.Power)]);
    }

    public RootPowers Inverse() => new(1 / Lead, [.. Factors.Select(factor => (factor.Root, -factor.Power))]);

    public Jet At(DelayPoint point)
    {
        Jet product = Lead;
        foreach ((Complex root, double power) in Factors)
        {
            product *= Raised(root == 0 ? point.Z : point.Towards(root), power);
            product = root.Imaginary == 0 ? product : product * Raised(point.Towards(Complex.Conjugate(root)), power);
        }

        return product;
    }

    /// <summary>
    /// For one real root, w[n] = w[n-1] (n - 1 - p) / (n a), which keeps the digits of the smallest weight too;
    /// otherwise null.
    /// </summary>
    public double[]? ClosedForm(int count)
    {
        if (Factors is not [({ Imaginary: 0, Real: not 0 } root, var power)] || Lead.LogScale != 0)
        {
            return null;
        }

        double[] weights = new double[count];
        for (int n = 0; n < count && (n == 0 || Math.Abs(weights[n - 1]) > 1e-290); n++)
        {
            weights[n] = n == 0 ? Lead.Value.Real : weights[n - 1] * ((n - 1 - power) / n) / root.Real;
        }

        return weights;
    }

    private static Jet Raised(Jet factor, double power) =>
        power switch
        {
            0.5 => factor.Sqrt(),
            -0.5 => 1 / factor.Sqrt(),
            _ => factor.Pow(power),
        };

    /// <summary>Powers such as 0.1, 0.2 and 0.7 are meant to add up to a whole number.</summary>
    private static double Snapped(double power) =>
        Math.Abs(power - Math.Round(power)) < 1e-14 ? Math.Round(power) : power;
}
