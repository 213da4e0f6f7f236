using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>
/// What a digital target builds where the sample rate changes: kernels in series. The first reads the input, clipped to
/// its width. The output of the last has no fraction bits, and is saturated to the output's width.
/// </summary>
/// <param name="InputBits">The width of the input; see <see cref="RateSignal.PdmBits"/>.</param>
/// <param name="Kernels">At least one. What each gives is at most 32 bits wide, but for the last.</param>
/// <param name="OutputBits">The width of the output.</param>
internal sealed record RateChain(int InputBits, ImmutableArray<RateKernel> Kernels, int OutputBits)
{
    public RateSignal Input => Kernels[0].Input;

    public bool IsPdm => InputBits == RateSignal.PdmBits;

    public ValueRange OutputRange => ValueRange.OfBits(OutputBits);

    /// <summary>Whether the last kernel can give more than the output holds.</summary>
    public bool Saturates => Kernels[^1].Output.Range.Bits > OutputBits;

    /// <summary>The overall factors, in lowest terms.</summary>
    public RateChange Rate => RateChange.Product(Kernels.Select(kernel => kernel.Rate)).Reduced;

    /// <summary>Each kernel's inner values and its output, named after its place: "step2_sum".</summary>
    public IEnumerable<(string Name, ValueRange Range)> Values =>
        from kernel in Kernels.Index()
        from value in kernel.Item.Values.Append((Name: "output", kernel.Item.Output.Range))
        select (Invariant($"step{kernel.Index + 1}_{value.Name}"), value.Range);

    /// <summary>The linear filter of the whole coefficients. Its input counts in LSB of the output.</summary>
    public Equivalent ToLinear() => new([.. Kernels.Select(kernel => kernel.Linear)]);

    /// <inheritdoc cref="RateChange.CountOutputs"/>
    public long CountOutputs(long inputs) => Kernels.Aggregate(inputs, (n, kernel) => kernel.Rate.CountOutputs(n));

    /// <inheritdoc cref="RateKernel.Start"/>
    public RateChainSimulator Start(bool watchRanges = false) => new(this, watchRanges);
}
