using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>
/// Stages that become a <see cref="SingleRateKernel"/>. The ordinary search rounds them, once the widths are known. Its
/// input is declared wider than the signal is, by the filter's worst-case gain, so its output never saturates.
/// </summary>
internal sealed class SingleRateStep(int stage, RateChange rate, DesignedFilter filter, FixedPointOptions options)
    : RoundedStep
{
    private const int MinSampleBits = 8;
    private const int MaxSampleBits = 32;

    // The rounded filter's worst-case gain may be this many times the estimate of the design's.
    private const double GainAllowance = 1.05;

    private readonly Dictionary<FixedPointOptions, FixedPointFilter> _found = [];
    private readonly Lazy<double> _peakGain = new(filter.Design.Coefficients.SumImpulseMagnitudes);

    public override RatedFilter Linear { get; } = new(rate, filter.Design.Coefficients);

    public override bool IsSlowToBuild => true;

    protected override RateKernel BuildWith(RateSignal input, Precision precision)
    {
        double peak = input.Range.Magnitude * rate.Up * GainAllowance * _peakGain.Value;
        int inputBits = Math.Max((input.Range * rate.Up).Bits, Math.ILogB(Math.Max(peak, 1)) + 2);
        inputBits = Math.Max(inputBits, MinSampleBits + input.FractionBits - precision.FractionBits);
        for (; inputBits <= MaxSampleBits; inputBits++)
        {
            int gainBits = Math.Min(precision.FractionBits - input.FractionBits, MaxSampleBits - inputBits);
            FixedPointFilter built = Find(
                options with
                {
                    InputBits = inputBits,
                    SampleBits = inputBits + gainBits,
                    MaxNoiseLsb = precision.MaxNoiseLsb,
                }
            );
            var kernel = new SingleRateKernel(rate, input, filter.Request, built, gainBits);
            if (kernel.Output.Range.Bits <= inputBits + gainBits)
            {
                return kernel;
            }
        }

        throw TooWide(Invariant($"a sample would need more than {MaxSampleBits} bits")).InStage(stage);
    }

    private FixedPointFilter Find(FixedPointOptions widths)
    {
        if (!_found.TryGetValue(widths, out FixedPointFilter? built))
        {
            built = Search(widths);
            _found[widths] = built;
        }

        return built;
    }

    /// <summary>The search counts noise in the LSB of its own words, so its advice on that would mislead.</summary>
    private FixedPointFilter Search(FixedPointOptions widths)
    {
        try
        {
            return DatapathFinder.Find(filter, widths);
        }
        catch (CannotMeetException refusal)
        {
            bool isOfWidth = refusal.Key is "max_noise" or WidthKey;
            throw (isOfWidth ? TooWide("no structure is quiet enough within a word") : refusal).InStage(stage);
        }
    }
}
