using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>
/// One block of a filter that changes the sample rate, as it is built. What is proved of it holds for any sequence in
/// the range of its input, so a chain's bounds follow from its kernels'. At rest all its state is zero, and once its
/// input stays at zero, its output settles to exactly zero. Each back end has its own code for each kind.
/// </summary>
internal abstract class RateKernel(RateChange rate, RateSignal input)
{
    public RateChange Rate => rate;

    public RateSignal Input => input;

    /// <summary>Rounded, and never saturated.</summary>
    public abstract RateSignal Output { get; }

    /// <summary>The linear filter of its whole coefficients, with both signals counted in the same LSB.</summary>
    public abstract RatedFilter Linear { get; }

    /// <summary>A bound on that filter's gain for the worst-case input.</summary>
    public abstract double PeakGain { get; }

    public abstract KernelError Error { get; }

    /// <summary>Whether it is proved that no limit cycle reaches its output. Silence needs that.</summary>
    public virtual bool SettlesToZero => true;

    /// <summary>
    /// The values inside it whose range is proved, by name. Its simulator watches them in this order.
    /// </summary>
    public abstract IEnumerable<(string Name, ValueRange Range)> Values { get; }

    /// <summary>The true multiplies for each output, on average. Powers of two are shifts.</summary>
    public abstract double Multiplies { get; }

    /// <summary>The size of what it remembers.</summary>
    public abstract int StateBits { get; }

    /// <summary>Lines of comment that say what it computes.</summary>
    public abstract ImmutableArray<string> Description { get; }

    /// <summary>The rate at which its linear filter runs.</summary>
    protected double FilterRate => input.SampleRate * rate.Up;

    /// <summary>One channel, at rest.</summary>
    /// <param name="watchRanges">
    /// Whether to record the range of each of <see cref="Values"/>, which may be slow.
    /// </param>
    public abstract RateKernelSimulator Start(bool watchRanges);
}
