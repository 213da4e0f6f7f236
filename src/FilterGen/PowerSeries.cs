using System.Numerics;
using FilterGen.Numerics;
using FilterGen.Numerics.Series;

namespace FilterGen;

/// <summary>
/// A causal filter as the series w[0] + w[1] z + w[2] z^2 + ..., with z the unit <b>delay</b> and real weights. A
/// product is two filters in series. An instance holds its formula and no weights, so nothing is truncated on the way
/// to a result. It never changes, and threads may share it.
/// </summary>
public sealed class PowerSeries
{
    /// <summary>The most weights that <see cref="Weights"/> gives.</summary>
    internal const int MaxWeights = 20_000_000;

    private const double Accuracy = 1e-9;

    internal PowerSeries(SeriesNode node) => Node = node;

    /// <summary>z, a delay of one sample.</summary>
    public static PowerSeries Delay { get; } = -Factor(0, 1);

    internal SeriesNode Node { get; }

    /// <summary>A plain gain.</summary>
    public static implicit operator PowerSeries(double gain) => FromDouble(gain);

    /// <summary>Two filters side by side.</summary>
    public static PowerSeries operator +(PowerSeries left, PowerSeries right) => new(left.Node.Plus(right.Node));

    /// <summary>The difference of two filters.</summary>
    public static PowerSeries operator -(PowerSeries left, PowerSeries right) => left + -right;

    /// <summary>The filter with its sign turned.</summary>
    public static PowerSeries operator -(PowerSeries series) => -1 * series;

    /// <summary>Two filters in series: the convolution of their weights.</summary>
    public static PowerSeries operator *(PowerSeries left, PowerSeries right) => new(left.Node.Times(right.Node));

    /// <summary>The left filter, and the <see cref="Inverse"/> of the right.</summary>
    public static PowerSeries operator /(PowerSeries left, PowerSeries right) => left * right.Inverse();

    /// <summary>A plain gain.</summary>
    public static PowerSeries FromDouble(double gain)
    {
        RequireFinite(gain, nameof(gain));
        return new(SeriesNode.Of(RootPowers.Of(gain)));
    }

    /// <summary>
    /// (root - z)^power. With root 1 it is the derivative of that order, or the integral for a negative power.
    /// </summary>
    /// <exception cref="ArgumentException">The weights would not be real, or the filter not causal.</exception>
    public static PowerSeries Factor(double root, double power) => Of(new(root, power));

    /// <summary>((root - z)(conjugate of root - z))^power.</summary>
    /// <inheritdoc cref="Factor" path="/exception"/>
    public static PowerSeries ConjugatePair(Complex root, double power) => Of(new(root, power, IsPair: true));

    /// <summary>The exponential of a series.</summary>
    public static PowerSeries Exp(PowerSeries series) => new(series.Node.Apply(u => u.Exp()));

    /// <summary>The hyperbolic cosine of a series.</summary>
    public static PowerSeries Cosh(PowerSeries series) => new(series.Node.Apply(u => u.Cosh(), isEven: true));

    /// <summary>The hyperbolic sine of a series.</summary>
    public static PowerSeries Sinh(PowerSeries series) => new(series.Node.Apply(u => u.Sinh()));

    /// <summary>The cosine of a series.</summary>
    public static PowerSeries Cos(PowerSeries series) => new(series.Node.Apply(u => u.Cos(), isEven: true));

    /// <summary>The sine of a series.</summary>
    public static PowerSeries Sin(PowerSeries series) => new(series.Node.Apply(u => u.Sin()));

    /// <summary>The hyperbolic tangent of a series.</summary>
    public static PowerSeries Tanh(PowerSeries series) => Sinh(series) / Cosh(series);

    /// <summary>The tangent of a series.</summary>
    public static PowerSeries Tan(PowerSeries series) => Sin(series) / Cos(series);

    /// <summary>The hyperbolic cotangent of a series.</summary>
    /// <inheritdoc cref="Inverse" path="/exception"/>
    public static PowerSeries Coth(PowerSeries series) => Cosh(series) / Sinh(series);

    /// <summary>The cotangent of a series.</summary>
    /// <inheritdoc cref="Inverse" path="/exception"/>
    public static PowerSeries Cot(PowerSeries series) => Cos(series) / Sin(series);

    /// <summary>The filter that undoes this one.</summary>
    /// <exception cref="DivideByZeroException">
    /// The divisor's first weight is zero, so the result would not be causal.
    /// </exception>
    public PowerSeries Inverse()
    {
        if (double.IsNegativeInfinity(Node.First.LogMagnitude))
        {
            throw new DivideByZeroException("A series whose first weight is 0 has no causal inverse.");
        }

        return new(Node.Inverse());
    }

    /// <summary>
    /// The value at a point. The response to a sine of f cycles a sample is that at z = exp(-2 pi j f).
    /// </summary>
    public Complex At(Complex z)
    {
        Func<DelayPoint, Jet> evaluate = Node.Compile();
        return evaluate(new DelayPoint(Math.Log(z.Magnitude), z.Phase / Math.Tau)).UnscaledValue;
    }

    /// <summary>
    /// The first weights, which are the impulse response, to 1e-9 of the largest or better. The time grows as count log
    /// count.
    /// </summary>
    /// <param name="count">From 0 to 20,000,000.</param>
    /// <exception cref="CannotMeetException">
    /// So many weights overflow a double, or cannot be had to that accuracy.
    /// </exception>
    public double[] Weights(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MaxWeights);
        if (count == 0)
        {
            return [];
        }

        if (Node.Product?.ClosedForm(count) is { } exact)
        {
            RequireInRange(exact);
            return exact;
        }

        double radius = Node.FindRadius();
        (double[] weights, double error) = Contour.Weights(Node.Compile(), radius, count);
        RequireInRange(weights);
        if (radius < 1)
        {
            RequireAccurate(weights, error);
        }

        return weights;
    }

    internal static PowerSeries Of(RootPower factor)
    {
        RequireFinite(factor.Root.Magnitude, "root");
        RequireFinite(factor.Power, "power");
        if (factor.Fault is { } fault)
        {
            throw new ArgumentException(char.ToUpperInvariant(fault[0]) + fault[1..]);
        }

        return new(SeriesNode.Of(RootPowers.Of(factor)));
    }

    private static void RequireFinite(double value, string name)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(name, value, "The value must be finite.");
        }
    }

    private static void RequireInRange(double[] weights)
    {
        int firstOverflow = Array.FindIndex(weights, weight => !double.IsFinite(weight));
        if (firstOverflow == 0)
        {
            throw new CannotMeetException(
                "family",
                "the weights lie beyond the range of a double from the first on",
                "Use a smaller scale, power or length."
            );
        }

        if (firstOverflow > 0)
        {
            throw new CannotMeetException(
                "family",
                "the weights grow beyond the range of a double",
                Invariant($"Ask for {firstOverflow} or fewer.")
            );
        }
    }

    /// <summary>
    /// A singularity that cancels or is very weak leaves the weights far under the bound that its radius sets, while
    /// their error follows that bound.
    /// </summary>
    private static void RequireAccurate(double[] weights, double error)
    {
        double largest = weights.Max(Math.Abs);
        if (largest > 0 && error > Accuracy * largest)
        {
            throw new CannotMeetException(
                "family",
                "a singularity inside the unit circle costs the later weights their digits",
                "Ask for fewer; or, if it is a root that cancels, write the formula without it."
            );
        }
    }
}
