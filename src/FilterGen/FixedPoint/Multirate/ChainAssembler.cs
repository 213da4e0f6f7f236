using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>A chain with its proof, and its cost on a target.</summary>
internal sealed record PricedChain(RateChain Chain, RateProof Proof, double Cost);

/// <summary>
/// Chooses the widths of the signals between rounded steps. It takes the cheapest of three ways that keeps the limit on
/// noise: so fine that only the output's rounding counts, in 16 bits where they will do, or as coarse as they may be.
/// </summary>
internal sealed class ChainAssembler(FixedPointLimits limits, RateCostModel costs)
{
    /// <summary>The width of a signal that processors and multiplier blocks take in one piece.</summary>
    public const int ShortBits = 16;

    private const int MinSignalBits = 4;
    private const int MaxSignalBits = 32;

    // However deep a later cut is, a signal's rounding counts for this share of what it may add.
    private const double MinExcess = 1e-12;

    // The noise that all the fine signals add together, in LSB rms.
    private const double FineNoiseLsb = 0.1;

    /// <summary>The variance that the limit leaves, once the output is rounded.</summary>
    private double SpareVariance => Math.Pow(limits.MaxPredictedNoiseLsb, 2) - FixedPointLimits.RoundingVariance;

    private double FineVariance => Math.Min(FineNoiseLsb * FineNoiseLsb, SpareVariance / 4);

    /// <exception cref="CannotMeetException">No way keeps the limit, or the target can build none.</exception>
    public PricedChain Assemble(ImmutableArray<RoundedStep> steps)
    {
        double NoiseGainAfter(int index) =>
            index == steps.Length - 1
                ? 1
                : new Equivalent([.. steps.Skip(index + 1).Select(step => step.Linear)]).FindNoiseGain();

        ImmutableArray<double> noiseGains = [.. Enumerable.Range(0, steps.Length).Select(NoiseGainAfter)];
        PricedChain CheapestOf(IEnumerable<Precision[]> ways) =>
            Cheapest.Of(ways, way => Build(steps, way, noiseGains), built => built.Cost).Built;

        Precision[] fine = Share(FineVariance, steps, noiseGains, isLean: false);
        if (!steps.Any(step => step.IsSlowToBuild))
        {
            return CheapestOf([fine, .. Shortened(fine, steps), Share(SpareVariance, steps, noiseGains, isLean: true)]);
        }

        // Each way takes a search of its own. Wide samples may leave the fine one no room in a word.
        try
        {
            return CheapestOf([fine]);
        }
        catch (CannotMeetException)
        {
            return CheapestOf([Share(SpareVariance / 2, steps, noiseGains, isLean: true)]);
        }
    }

    /// <summary>The signals at the highest rates gain most from being short, and their noise counts least.</summary>
    private static IEnumerable<Precision[]> Shortened(Precision[] fine, ImmutableArray<RoundedStep> steps)
    {
        Precision[] way = fine;
        foreach (int index in Enumerable.Range(0, steps.Length - 1).OrderByDescending(i => steps[i].Linear.OutputRate))
        {
            way = [.. way];
            way[index] = way[index] with { MaxBits = ShortBits };
            yield return way;
        }
    }

    /// <summary>
    /// The way in which each signal between the steps adds an equal share of a variance to the output.
    /// </summary>
    private Precision[] Share(
        double variance,
        ImmutableArray<RoundedStep> steps,
        ImmutableArray<double> noiseGains,
        bool isLean
    )
    {
        int inner = steps.Length - 1;
        Precision Between(int index)
        {
            double own = steps[index].IsSlowToBuild
                ? Math.Pow(Precision.UsualNoiseLsb, 2)
                : FixedPointLimits.RoundingVariance;
            double excess = Math.Max(inner * own * noiseGains[index] / variance, MinExcess);
            return new((int)Math.Ceiling(Math.Log2(excess) / 2), MaxSignalBits, isLean) { MinBits = MinSignalBits };
        }

        double leftShare = 1 - (inner == 0 ? 0 : variance / Math.Pow(limits.MaxPredictedNoiseLsb, 2));
        var last = new Precision(FractionBits: 0, MaxBits: int.MaxValue, isLean)
        {
            MaxNoiseLsb = limits.MaxNoiseLsb * Math.Sqrt(leftShare),
        };
        return [.. Enumerable.Range(0, inner).Select(Between), last];
    }

    private PricedChain Build(ImmutableArray<RoundedStep> steps, Precision[] way, ImmutableArray<double> noiseGains)
    {
        RateSignal signal = RateSignal.Input(steps[0].Linear.InputRate, limits.InputBits, limits.SampleBits);
        List<RateKernel> kernels = [];
        foreach ((RoundedStep step, Precision precision) in steps.Zip(way))
        {
            kernels.Add(BuildKernel(step, signal, precision, isFirst: kernels.Count == 0));
            signal = kernels[^1].Output;
        }

        // An exact result may have fewer bits than the output.
        if (signal.FractionBits < 0)
        {
            kernels.Add(TapStep.Widening(-signal.FractionBits, signal.SampleRate).Build(signal, way[^1]));
            noiseGains = noiseGains.Add(1);
        }

        var chain = new RateChain(limits.InputBits, [.. kernels], limits.SampleBits);
        var proof = RateProof.Of(chain, noiseGains);
        if (proof.NoiseLsb > limits.MaxPredictedNoiseLsb)
        {
            throw new CannotMeetException(
                "max_noise",
                Invariant($"its roundings make {proof.NoiseLsb:0.00} LSB rms of noise"),
                Invariant(
                    $"Set max_noise to {Math.Ceiling(105 * proof.NoiseLsb) / 100} or more, or use narrower samples."
                )
            );
        }

        return new(chain, proof, costs.Of(chain));
    }

    /// <summary>A refusal names the width that leaves the step no room. Between steps, that is the wider one.</summary>
    private RateKernel BuildKernel(RoundedStep step, RateSignal input, Precision precision, bool isFirst)
    {
        try
        {
            return step.Build(input, precision);
        }
        catch (CannotMeetException refusal) when (refusal.Key is RoundedStep.WidthKey or RoundedStep.InputWidthKey)
        {
            SampleWidths widths = limits.Widths;
            bool isOfInput = widths.Input > widths.Output || (isFirst && refusal.Key == RoundedStep.InputWidthKey);
            throw refusal.AtKey(isOfInput ? widths.InputKey : widths.OutputKey);
        }
    }
}
