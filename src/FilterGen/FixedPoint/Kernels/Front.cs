using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>Finished kernels in series, from the input sample on, for a graph to follow.</summary>
/// <param name="Kernels">In order; often none.</param>
/// <param name="Output">What the last of them gives.</param>
/// <param name="Filters">
/// The linear filters that they make, for which that output counts with its fraction bits.
/// </param>
/// <param name="Description">Lines on them for the head of a generated file.</param>
internal sealed record Front(
    ImmutableArray<Kernel> Kernels,
    GraphInput Output,
    ImmutableArray<DigitalFilter> Filters,
    ImmutableArray<string> Description
)
{
    public bool IsEmpty => Kernels.IsEmpty;

    /// <summary>The gain of the worst-case input, from full scale to full scale.</summary>
    public double PeakGain => Math.ScaleB(Output.Response.PeakGain, -Output.FractionBits) / Output.Widths.InputLsb;

    private int Delay => Kernels.Sum(kernel => kernel.Delay);

    public static Front Empty(SampleWidths widths) => new([], GraphInput.Sample(widths), [], []);

    /// <summary>These kernels and one more that filters.</summary>
    public Front Then(
        Kernel kernel,
        GraphInput output,
        DigitalFilter filter,
        params ImmutableArray<string> description
    ) => new(Kernels.Add(kernel), output, Filters.Add(filter), Description.AddRange(description));

    /// <summary>What follows the names of the next kernel of a kind, to tell them from those of earlier ones.</summary>
    public string NextSuffix<TKernel>()
        where TKernel : Kernel
    {
        int earlier = Kernels.OfType<TKernel>().Count();
        return earlier == 0 ? "" : Invariant($"{earlier + 1}");
    }

    /// <summary>The whole filter, where some sections follow.</summary>
    public DigitalFilter Before(Cascade sections) => Series.Of([.. Filters, sections], Delay);

    /// <summary>The whole filter, where only a gain follows.</summary>
    public DigitalFilter Scaled(double gain) => Series.Of(Filters, Delay).Scaled(gain);

    /// <summary>The whole chain, with its last graph.</summary>
    public KernelChain Before(Datapath datapath, DatapathProof proof) => new(Kernels, new GraphKernel(datapath, proof));
}
