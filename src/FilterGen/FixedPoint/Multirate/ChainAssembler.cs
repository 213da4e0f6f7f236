using FilterGen.Design.Rates;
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

    private const int MaxSignalBits = 32;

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
        return Cheapest.Of(Ways(steps, noiseGains), way => Build(steps, way, noiseGains), built => built.Cost).Built;
    }

    private IEnumerable<Precision[]> Ways(ImmutableArray<RoundedStep> steps, ImmutableArray<double> noiseGains)
    {
        int inner = steps.Length - 1;
        var last = new Precision(FractionBits: 0, MaxBits: int.MaxValue, IsLean: false)
        {
            MaxNoiseLsb =
                inner == 0 ? limits.MaxNoiseLsb : Math.Sqrt(Math.Pow(limits.MaxNoiseLsb, 2) - (1.1 * FineVariance)),
        };
        Precision[] Sharing(double variance, bool isLean)
        {
            int FractionBits(int index)
            {
                double own = steps[index].IsSlowToBuild
                    ? Math.Pow(Precision.UsualNoiseLsb, 2)
                    : FixedPointLimits.RoundingVariance;
                return (int)Math.Ceiling(Math.Log2(Math.Max(inner * own * noiseGains[index] / variance, 1e-12)) / 2);
            }

            IEnumerable<Precision> between = Enumerable
                .Range(0, inner)
                .Select(index => new Precision(FractionBits(index), MaxSignalBits, isLean));
            return [.. between, last with { IsLean = isLean }];
        }

        Precision[] fine = Sharing(FineVariance, isLean: false);
        yield return fine;
        if (steps.Any(step => step.IsSlowToBuild))
        {
            yield break;
        }

        // The signals at the highest rates gain most from being short, and their noise counts least.
        int[] fastestFirst = [.. Enumerable.Range(0, inner).OrderByDescending(index => steps[index].Linear.OutputRate)];
        for (int count = 1; count <= inner; count++)
        {
            int[] shortened = fastestFirst[..count];
            yield return [.. fine.Select((own, i) => shortened.Contains(i) ? own with { MaxBits = ShortBits } : own)];
        }

        yield return Sharing(SpareVariance, isLean: true);
    }

    private PricedChain Build(ImmutableArray<RoundedStep> steps, Precision[] way, ImmutableArray<double> noiseGains)
    {
        RateSignal signal = RateSignal.Input(steps[0].Linear.InputRate, limits.InputBits, limits.SampleBits);
        List<RateKernel> kernels = [];
        foreach ((RoundedStep step, Precision precision) in steps.Zip(way))
        {
            kernels.Add(step.Build(signal, precision));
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
}
