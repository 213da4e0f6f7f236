using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.FixedPoint.Taps;

/// <summary>Builds an FIR filter as an exact sum of whole taps times samples, rounded once.</summary>
/// <param name="filter">The request, with its own design.</param>
/// <param name="design">That design, or another for the same limits.</param>
/// <param name="options">The target's limits and costs.</param>
/// <param name="phrase">How the design differs from the request's own; empty if it does not.</param>
internal sealed class TappedLine(
    DesignedFilter filter,
    DirectDesign design,
    FixedPointOptions options,
    string phrase = ""
)
{
    /// <summary>The name of this structure in a specification and in reports.</summary>
    public const string Key = "fir";

    /// <summary>Rounds the taps of this line's design.</summary>
    public TapQuantiser Quantiser { get; } = new(filter, design, options);

    /// <inheritdoc cref="FilterRequest.StatesLimits"/>
    public bool StatesLimits => filter.Request.StatesLimits;

    /// <summary>Builds and proves the filter, and lists it as its own only candidate.</summary>
    /// <param name="taps">The chosen taps. They are lengthened if their rounding lets the output saturate.</param>
    /// <param name="rounding">How they were rounded, for <see cref="Candidate.Variation"/>.</param>
    /// <exception cref="CannotMeetException">The taps break a guarantee.</exception>
    public FixedPointFilter Build(RoundedTaps taps, string rounding = "")
    {
        if (!taps.Response.Holds)
        {
            throw ResponseGuarantee.Refusal(filter, taps.Response.Detail);
        }

        if (!options.Fidelity.IsMetBy(taps.Fidelity))
        {
            throw FidelityLimit.Refusal(taps.Fidelity);
        }

        FixedPointFilter built = BuildWithoutAddedSaturation(taps);
        if (!built.Proof.FitsWords)
        {
            throw new CannotMeetException(
                "gain",
                $"64-bit words are too short for these taps with {options.Widths}",
                $"Lower the gain or {options.Widths.OutputKey}."
            );
        }

        double noiseLsb = built.Proof.NoiseLsb;
        if (noiseLsb > options.MaxNoiseLsb)
        {
            throw FixedPointLimits.RoundingIsTooLoud(noiseLsb);
        }

        string variation = string.Join("; ", new[] { phrase, rounding }.Where(part => part.Length > 0));
        var candidate = new Candidate(Key, variation, options.Costs.Of(built.Chain).Total, noiseLsb, Loss: null);
        return built with { Candidates = [candidate] };
    }

    private static Structure Describe(RoundedTaps taps) =>
        new(
            Key,
            [
                "The filter is",
                $"  {taps.Linear.Convention}",
                Invariant($"where h is the taps over 2^{taps.FractionBits}. The sum is exact, and is rounded once."),
            ]
        );

    private FixedPointFilter BuildWithoutAddedSaturation(RoundedTaps taps)
    {
        FixedPointFilter built = BuildFrom(taps);
        while (built.Headroom.RoundingAddsSaturation() && taps.FractionBits < Quantiser.MaxFractionBits)
        {
            taps = Quantiser.Round(taps.FractionBits + 1);
            if (Quantiser.KeepsLimits(taps))
            {
                built = BuildFrom(taps);
            }
        }

        return built;
    }

    private FixedPointFilter BuildFrom(RoundedTaps taps)
    {
        GraphInput sample = GraphInput.Sample(options.Widths);
        var sum = new ConvolutionKernel(new Convolution(taps.Codes), sample, taps.FractionBits);

        var builder = new DatapathBuilder(options.SampleBits, sum.Output);
        Datapath rounding = builder.Finish(builder.StageInputs[0], "Round and saturate", sum.Output.FractionBits);

        var chain = new KernelChain([sum], new GraphKernel(rounding, DatapathProof.Prove(rounding)));
        return new(design, options, Describe(taps), taps.Linear, taps.Response, taps.Fidelity, chain);
    }
}
