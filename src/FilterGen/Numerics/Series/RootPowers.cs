using System.Numerics;

namespace FilterGen.Numerics.Series;

/// <summary>
/// Lead times the product of (1 - z / root)^power, on the branch that is 1 at z = 0. A root off the real axis stands
/// for its pair, and one at 0 for a power of z. Equal roots are merged, so a factor that cancels leaves no singularity.
/// </summary>
internal sealed record RootPowers(Jet Lead, ImmutableArray<(Complex Root, double Power)> Factors)
{
    // A leading constant with a larger logarithm is kept in the scale of its jet.
    private const double MaxPlainLog = 200;

    // The recurrence stops at a weight this small, short of the subnormal numbers.
    private const double NegligibleWeight = 1e-290;

    private const double WholePowerTolerance = 1e-14;

    /// <summary>The factors that are not polynomials, nearest first.</summary>
    public IEnumerable<(Complex Root, double Power)> Singular =>
        Factors
            .Where(factor => factor.Power < 0 || !double.IsInteger(factor.Power))
            .OrderBy(factor => factor.Root.Magnitude);

    /// <summary>The radius of convergence.</summary>
    public double Radius =>
        Singular.Select(factor => factor.Root.Magnitude).DefaultIfEmpty(double.PositiveInfinity).First();

    public static RootPowers operator *(RootPowers a, RootPowers b)
    {
        IEnumerable<(Complex Root, double Power)> merged = a
            .Factors.Concat(b.Factors)
            .GroupBy(factor => factor.Root)
            .Select(group => (group.Key, SnapToWhole(group.Sum(factor => factor.Power))));
        return new(a.Lead * b.Lead, [.. merged.Where(factor => factor.Power != 0)]);
    }

    public static RootPowers Of(double constant) => new(constant, []);

    public static RootPowers Of(RootPower factor)
    {
        var root = new Complex(factor.Root.Real, Math.Abs(factor.Root.Imaginary));
        double totalPower = factor.IsPair ? 2 * factor.Power : factor.Power;
        bool isNegative = !factor.IsPair && root.Real <= 0 && totalPower % 2 != 0;
        Jet lead = LeadingConstant(isNegative ? -1 : 1, root, totalPower);
        if (totalPower == 0)
        {
            return new(lead, []);
        }

        // A pair on the real axis is one root taken twice.
        double power = root.Imaginary == 0 ? totalPower : factor.Power;
        return new(lead, [(root, power)]);
    }

    public RootPowers Inverse() => new(1 / Lead, [.. Factors.Select(factor => (factor.Root, -factor.Power))]);

    public Jet At(DelayPoint point)
    {
        Jet product = Lead;
        foreach ((Complex root, double power) in Factors)
        {
            product *= Raised(root == 0 ? point.Z : point.RootFactor(root), power);
            if (root.Imaginary != 0)
            {
                product *= Raised(point.RootFactor(Complex.Conjugate(root)), power);
            }
        }

        return product;
    }

    /// <summary>
    /// The weights for a single real root a with the power p, or null for any other product. The recurrence
    /// w[n] = w[n-1] (n - 1 - p) / (n a) keeps the digits of the smallest weight too.
    /// </summary>
    public double[]? ClosedForm(int count)
    {
        if (Factors.Length != 1 || Lead.LogScale != 0)
        {
            return null;
        }

        (Complex root, double power) = Factors[0];
        if (root.Imaginary != 0 || root.Real == 0)
        {
            return null;
        }

        double[] weights = new double[count];
        for (int n = 0; n < count; n++)
        {
            weights[n] = n == 0 ? Lead.Value.Real : weights[n - 1] * ((n - 1 - power) / n) / root.Real;
            bool isSignificant = Math.Abs(weights[n]) > NegligibleWeight;
            if (!isSignificant)
            {
                break;
            }
        }

        return weights;
    }

    /// <summary>The sign times |root|^power, or the sign alone for a root at 0.</summary>
    private static Jet LeadingConstant(double sign, Complex root, double power)
    {
        if (root == 0)
        {
            return sign;
        }

        double log = power * Math.Log(root.Magnitude);
        return Math.Abs(log) < MaxPlainLog ? sign * Math.Pow(root.Magnitude, power) : new Jet(sign, 0, log);
    }

    private static Jet Raised(Jet factor, double power) =>
        power switch
        {
            0.5 => factor.Sqrt(),
            -0.5 => 1 / factor.Sqrt(),
            _ => factor.Pow(power),
        };

    /// <summary>Powers such as 0.1, 0.2 and 0.7 are meant to add up to a whole number.</summary>
    private static double SnapToWhole(double power) =>
        Math.Abs(power - Math.Round(power)) < WholePowerTolerance ? Math.Round(power) : power;
}
