using System.Text.RegularExpressions;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Numerics;

namespace FilterGen.Emit;

/// <summary>The lines of comment that generated files share, whatever their language.</summary>
internal static partial class Commentary
{
    /// <summary>The headline and the facts of a design.</summary>
    public static ImmutableArray<string> Filter(string name, FilterRequest filter, IDesign design) =>
        [$"{name}: {filter.Headline(design)}.", .. filter.Facts(design).Select(fact => fact.ToString())];

    /// <summary>The headline of a design, and the facts of its rounded coefficients.</summary>
    public static ImmutableArray<string> AsBuilt(
        string name,
        FilterRequest filter,
        DigitalDesign design,
        DigitalFilter rounded
    ) =>
        [
            $"{name}: {filter.Headline(design)}.",
            .. filter.FactsAsBuilt(design, design.AsBuilt(rounded)).Select(fact => fact.ToString()),
        ];

    /// <summary>Prose in lines short enough for a comment.</summary>
    public static IEnumerable<string> Wrapped(string text) => Line().Matches(text).Select(line => line.Value);

    /// <summary>What holds of a datapath, and how near it is to its design.</summary>
    public static ImmutableArray<string> Guarantees(FixedPointFilter filter)
    {
        string bound = Quantity.Exact(filter.Proof.ErrorBoundLsb);
        List<string> lines =
        [
            .. OnWidths(filter.Chain.Widths),
            $"With {filter.Chain.Widths}, for every input sequence:",
            "  - No internal value wraps or clips. Only the output saturates.",
            $"  - No output is more than {bound} LSB from the exact filter with these coefficients,",
            $"    and the noise on a busy signal is about {Quantity.Rounded(filter.Proof.NoiseLsb, 2)} LSB rms.",
            "  - After the input stops, the output settles to exactly 0.",
        ];
        long step = filter.Datapath.OutputStep;
        if (step > 1)
        {
            lines.Add(Invariant($"  - As max_noise allows, an output that does not saturate is a multiple of {step}."));
        }

        lines.Add($"Response: {filter.Response.Detail}.");
        lines.Add($"Fidelity: {filter.Fidelity} ({filter.Options.Fidelity}). In the passband, this filter is up to");
        lines.Add($"  {filter.MeasurePassbandError()} from its design.");
        return [.. lines];
    }

    /// <summary>The same for a chain with changes of rate.</summary>
    public static ImmutableArray<string> Guarantees(MultirateDatapath datapath)
    {
        RateChain chain = datapath.Chain;
        var widths = new SampleWidths(chain.InputBits, chain.OutputBits);
        string samples = chain.IsPdm ? Invariant($"a PDM input and {chain.OutputBits}-bit outputs") : $"{widths}";
        string bound = Quantity.Exact(datapath.Proof.ErrorBoundLsb);
        return
        [
            .. OnWidths(widths),
            $"With {samples}, for every input sequence:",
            chain.Kernels.Any(kernel => kernel is CicKernel)
                ? "  - Only CIC integrators wrap, which leaves the result exact. Only the output saturates."
                : "  - No internal value wraps or clips. Only the output saturates.",
            $"  - No output is more than {bound} LSB from the exact filter with these coefficients,",
            $"    and the noise on a busy signal is about {Quantity.Rounded(datapath.Proof.NoiseLsb, 2)} LSB rms.",
            .. chain.IsPdm ? [] : (string[])["  - After the input stops, the output settles to exactly 0."],
            .. Wrapped($"Response: {datapath.Response.Detail}."),
            $"Fidelity: {datapath.Fidelity} ({datapath.Limits.Fidelity}).",
        ];
    }

    private static string[] OnWidths(SampleWidths widths) =>
        widths.AreEqual ? [] : ["Full scale at the input is full scale at the output, and an LSB is the output's."];

    /// <summary>As many whole words as fit 110 columns, or one word that is longer.</summary>
    [GeneratedRegex(@"\S(.{0,108}\S)?(?= |$)|\S+")]
    private static partial Regex Line();
}
