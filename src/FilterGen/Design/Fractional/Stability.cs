using FilterGen.Numerics;
using FilterGen.Numerics.Series;

namespace FilterGen.Design.Fractional;

/// <summary>The degrees of stability, from the best to the worst.</summary>
internal enum StabilityKind
{
    Stable,
    Marginal,
    Unstable,
}

/// <summary>Whether a filter's impulse response dies away, and if not, why.</summary>
internal sealed record Stability(StabilityKind Kind, string? Reason = null)
{
    public static Stability Stable { get; } = new(StabilityKind.Stable);

    /// <summary>The kind, as JSON spells it.</summary>
    public string Key => Kind.ToString().ToLowerInvariant();

    public static bool IsOnCircle(double radius) => Math.Abs(radius - 1) <= 1e-9;

    /// <param name="series">The filter.</param>
    /// <param name="suspects">Where on the unit circle, in turns, it may have a root.</param>
    public static Stability Of(PowerSeries series, IEnumerable<double> suspects)
    {
        double radius = series.Node.FindRadius();
        if (!IsOnCircle(radius))
        {
            return radius > 1 ? Stable : OfSingularityInside(radius);
        }

        // Where the series is a product of powers of roots, the lowest power on the circle decides.
        double? lowestPower = series
            .Node.Product?.Singular.Where(factor => IsOnCircle(factor.Root.Magnitude))
            .Min(factor => (double?)factor.Power);
        if (lowestPower is { } power)
        {
            return OfRootOnCircle(power);
        }

        return Unbounded(series, suspects)
            ?? new(
                StabilityKind.Marginal,
                "a singularity lies on the unit circle, so the weights die away slowly or not at all"
            );
    }

    /// <summary>Null unless the gain is infinite at one of these places on the unit circle.</summary>
    public static Stability? Unbounded(PowerSeries series, IEnumerable<double> turns)
    {
        Func<DelayPoint, Jet> function = series.Node.Compile();
        Stability? GrowingAt(double turn)
        {
            // Only at z = 1 does a point keep its digits however near it comes.
            double smallGap = turn == 0 ? 1e-20 : 1e-9;
            string place = turn == 0 ? "DC" : $"{Quantity.Rounded(Math.Abs(turn))} of the sample rate";
            return Growing(gap => function(new(-gap, turn)), smallGap, place);
        }

        return turns.Select(GrowingAt).MaxBy(stability => stability?.Kind);
    }

    /// <summary>
    /// Null unless a function grows without bound as its gap to a place closes. Growth faster than a pole's makes the
    /// response grow too.
    /// </summary>
    public static Stability? Growing(Func<double, Jet> atGap, double gap, string place)
    {
        // The function goes as gap^-exponent, and a simple pole has the exponent 1.
        double exponent = atGap(gap / Math.E).LogMagnitude - atGap(gap).LogMagnitude;
        return exponent switch
        {
            > 1.001 => new(
                StabilityKind.Unstable,
                $"its gain is infinite at {place}, where it is steeper than a pole, so its impulse response grows"
            ),
            > 0.001 => new(StabilityKind.Marginal, $"its gain is infinite at {place}"),
            _ => null,
        };
    }

    public override string ToString() =>
        Kind switch
        {
            StabilityKind.Stable => "stable",
            StabilityKind.Marginal => $"only marginally stable: {Reason}",
            _ => $"unstable: {Reason}",
        };

    private static Stability OfSingularityInside(double radius)
    {
        // There are enough digits to tell the radius from 1.
        int digits = radius < 1 ? 4 + (int)-Math.Log10(1 - radius) : 4;
        return new(
            StabilityKind.Unstable,
            $"it has a singularity inside the unit circle, at |z| = {Quantity.Rounded(radius, digits)}, "
                + $"so its weights grow {Quantity.Rounded(1 / radius, digits)} times a sample in the end"
        );
    }

    /// <summary>The weights of (1 - z)^power go as n^(-power - 1).</summary>
    private static Stability OfRootOnCircle(double power)
    {
        string trend = $"n^{Quantity.Rounded(-power - 1, 6)}";
        string gain = power < 0 ? ", and the gain is infinite there" : "";
        return power switch
        {
            < -1 => new(
                StabilityKind.Unstable,
                $"a root on the unit circle has a power under -1, so the weights grow as {trend}"
            ),
            -1 => new(StabilityKind.Marginal, "a pole lies on the unit circle, so the weights never die away"),
            _ => new(
                StabilityKind.Marginal,
                $"a root lies on the unit circle, so the weights fall only as {trend}{gain}"
            ),
        };
    }
}
