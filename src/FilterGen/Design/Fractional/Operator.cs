using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using FilterGen.Numerics.Series;

namespace FilterGen.Design.Fractional;

/// <summary>The functions that an <see cref="Operator"/> may apply.</summary>
internal enum OperatorFunction
{
    Exp,
    Cosh,
    Sinh,
    Cos,
    Sin,
    Tanh,
    Tan,
    Coth,
    Cot,
}

/// <summary>Function(Scale A), or Scale A alone, where A is the product of the factors.</summary>
internal sealed record Operator(ImmutableArray<RootPower> Factors, OperatorFunction? Function, double Scale)
    : IrrationalModel
{
    public const string Name = "fractional";

    private const int DelayProbes = 64;

    // A shorter delay, in samples, is no more than what any section has.
    private const int MinBulkDelay = 2;

    public override string FamilyKey => Name;

    public override string Title => "Fractional operator";

    public override bool IsPlainGain => true;

    private string Formula
    {
        get
        {
            string argument = (Scale == 1 ? "" : $"{Quantity.Rounded(Scale, 10)} ") + string.Join(' ', Factors);
            return Function is { } function ? $"{function.ToString().ToLowerInvariant()}({argument})" : argument;
        }
    }

    public override IEnumerable<Fact> Facts(double? sampleRate) =>
        [new("Operator", $"{Formula}, with z the unit delay")];

    public override PowerSeries Series(double sampleRate)
    {
        PowerSeries argument = Factors.Aggregate((PowerSeries)Scale, (product, factor) =>
            product * PowerSeries.Of(factor)
        );
        return Function switch
        {
            null => argument,
            OperatorFunction.Exp => PowerSeries.Exp(argument),
            OperatorFunction.Cosh => PowerSeries.Cosh(argument),
            OperatorFunction.Sinh => PowerSeries.Sinh(argument),
            OperatorFunction.Cos => PowerSeries.Cos(argument),
            OperatorFunction.Sin => PowerSeries.Sin(argument),
            OperatorFunction.Tanh => PowerSeries.Tanh(argument),
            OperatorFunction.Tan => PowerSeries.Tan(argument),
            OperatorFunction.Coth => PowerSeries.Coth(argument),
            _ => PowerSeries.Cot(argument),
        };
    }

    /// <param name="sampled">It is never null, because an operator has no analog form.</param>
    public override Stability StabilityOf(SampledResponse? sampled)
    {
        ArgumentNullException.ThrowIfNull(sampled);
        IEnumerable<double> rootTurns = Factors
            .Where(factor => Stability.IsOnCircle(factor.Root.Magnitude))
            .Select(factor => factor.Root.Phase / Math.Tau);
        return Stability.Of(sampled.Series, rootTurns);
    }

    /// <param name="sampleRate">It is never null, because an operator has no analog form.</param>
    public override FrequencyRange View(double? sampleRate)
    {
        if (sampleRate is not { } rate)
        {
            throw new ArgumentNullException(nameof(sampleRate));
        }

        return new(1e-4 * rate, rate / 2);
    }

    public override double BulkDelay(SampledResponse sampled, FrequencyRange band)
    {
        double seconds = FrequencyGrid.Spread(band, DelayProbes).Min(hertz => sampled.At(hertz).GroupDelaySeconds);
        double samples = seconds * sampled.Rate;
        return samples >= MinBulkDelay ? samples : 0;
    }
}
