using FilterGen.Numerics;
using FilterGen.Numerics.Series;

namespace FilterGen.Design.Fractional;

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

    /// <summary>As JSON spells it.</summary>
    public string Key => Kind.ToString().ToLowerInvariant();

    public static bool IsOnCircle(double radius) => Math.Abs(radius - 1) <= 1e-9;

    /// <param name="series">The filter.</param>
    /// <param name="suspects">Where on the unit circle, in turns, it may have a root.</param>
    public static Stability Of(PowerSeries series, IEnumerable<double> suspects)
    {
        double radius = series.Node.Radius;
        int digits = radius < 1 ? 4 + (int)-Math.Log10(1 - radius) : 4;
        string Power(double exponent) => $"n^{Quantity.Rounded(exponent, 6)}";
        return (
            IsOnCircle(radius),
            series
                .Node.Product?.Singular.Where(factor => IsOnCircle(factor.Root.Magnitude))
                .Min(factor => (double?)factor.Power)
        ) switch
        {
            (false, _) when radius > 1 => Stable,
            (false, _) => new(
                StabilityKind.Unstable,
                $"it has a singularity inside the unit circle, at |z| = {Quantity.Rounded(radius, digits)}, "
                    + $"so its weights grow {Quantity.Rounded(1 / radius, digits)} times a sample in the end"
            ),
            (_, < -1 and { } power) => new(
                StabilityKind.Unstable,
                $"a root on the unit circle has a power under -1, so the weights grow as {Power(-power - 1)}"
            ),
            (_, -1) => new(StabilityKind.Marginal, "a pole lies on the unit circle, so the weights never die away"),
            (_, { } power) => new(
                StabilityKind.Marginal,
                "a root lies on the unit circle, so the weights fall only as "
                    + $"{Power(-power - 1)}{(power < 0 ? ", and the gain is infinite there" : "")}"
            ),
            _ => Unbounded(series, suspects)
                ?? new(
                    StabilityKind.Marginal,
                    "a singularity lies on the unit circle, so the weights die away slowly or not at all"
                ),
        };
    }

    /// <summary>Null unless the gain is infinite at one of these places on the unit circle.</summary>
    public static Stability? Unbounded(PowerSeries series, IEnumerable<double> turns)
    {
        Func<DelayPoint, Jet> function = series.Node.Compile();

        // Only at z = 1 does a point keep its digits however near it comes.
        return turns
            .Select(turn =>
                Growing(
                    gap => function(new(-gap, turn)),
                    turn == 0 ? 1e-20 : 1e-9,
                    turn == 0 ? "DC" : $"{Quantity.Rounded(Math.Abs(turn))} of the sample rate"
                )
            )
            .MaxBy(stability => stability?.Kind);
    }

    /// <summary>
    /// Null unless a function grows without bound as its gap to a place closes. Growth faster than a pole's makes the
    /// response grow too.
    /// </summary>
    public static Stability? Growing(Func<double, Jet> atGap, double gap, string place) =>
        ((atGap(gap / Math.E).LogMagnitude - atGap(gap).LogMagnitude)) switch
        {
            > 1.001 => new(
                StabilityKind.Unstable,
                $"its gain is infinite at {place}, where it is steeper than a pole, so its impulse response grows"
            ),
            > 0.001 => new(StabilityKind.Marginal, $"its gain is infinite at {place}"),
            _ => null,
        };

    public override string ToString() =>
        Kind == StabilityKind.Stable
            ? "stable"
            : $"{(Kind == StabilityKind.Marginal ? "only marginally stable" : "unstable")}: {Reason}";
}
