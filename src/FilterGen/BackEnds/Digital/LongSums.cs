using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Taps;

namespace FilterGen.BackEnds.Digital;

/// <summary>Tells where a processor with short samples pays for an FIR filter's 64-bit sums, and why.</summary>
internal static class LongSums
{
    private const string Cost = "take 64 bits, which is slower than 16-bit taps with a 32-bit sum.";

    /// <summary>A note, or nothing where the sums are short or their length costs little.</summary>
    public static IEnumerable<string> Describe(FilterRequest request, FixedPointFilter built)
    {
        bool hasLongSums = built.Chain.Front.OfType<ConvolutionKernel>().Any(IsLongSumOfShortSamples);
        if (!hasLongSums || !built.Options.Costs.FavoursSingleWordSums)
        {
            yield break;
        }

        if (built.Design is ChainDesign)
        {
            yield return $"The sums of an FIR stage {Cost} To avoid it, relax that stage's limits, or lower its gain.";
        }
        else if (built.Design is DirectDesign { Coefficients: Fir } design)
        {
            yield return $"Its sums {Cost} {Explain(new DesignedFilter(request, design), design, built.Options)}";
        }
    }

    private static bool IsLongSumOfShortSamples(ConvolutionKernel sum) =>
        sum.Input.Range.Bits <= ProcessorTaps.ShortTapBits && sum.Output.Range.Bits > ProcessorTaps.ShortSumBits;

    private static string Explain(DesignedFilter filter, DirectDesign design, FixedPointOptions options)
    {
        var quantiser = new TapQuantiser(filter, design, options);
        if (new ProcessorTaps(options).ShortTapFractionBits(quantiser) is not { } bits)
        {
            return "The taps are too large for those. To avoid it, lower the gain.";
        }

        RoundedTaps taps = quantiser.Round(bits);
        if (!taps.Response.Holds)
        {
            return filter.Mask is not null || filter.Request.StatesLimits
                ? "Those miss the limits. To avoid it, relax the tightest limit, or leave more margin with more taps."
                : "Those miss the tolerance. To avoid it, raise the target's tolerance.";
        }

        return options.Fidelity.IsMetBy(taps.Fidelity)
            ? "Those would change taps that are exact, or add saturation. To avoid it, lower the gain a little."
            : $"Those miss the fidelity. To avoid it, set {FidelityLimit.None.Setting} in the target's table.";
    }
}
