using System.Text.RegularExpressions;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.Emit;

/// <summary>The lines of comment that generated files share, whatever their language.</summary>
internal static partial class Commentary
{
    public static ImmutableArray<string> Filter(string name, FilterRequest filter, IDesign design) =>
        [$"{name}: {filter.Headline(design)}.", .. filter.Facts(design).Select(fact => fact.ToString())];

    /// <summary>The same for a design's rounded coefficients, whose own figures it gives.</summary>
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

    public static ImmutableArray<string> Guarantees(FixedPointFilter filter) =>
        [
            Invariant($"With {filter.Datapath.SampleBits}-bit samples, for every input sequence:"),
            "  - No internal value wraps or clips. Only the output saturates.",
            $"  - No output is more than {Quantity.Exact(filter.Proof.ErrorBoundLsb)} LSB from the exact "
                + "filter with these coefficients,",
            $"    and the noise on a busy signal is about {Quantity.Rounded(filter.Proof.NoiseLsb, 2)} LSB rms.",
            "  - After the input stops, the output settles to exactly 0.",
            .. filter.Datapath.OutputStep > 1
                ?
                [
                    "  - As max_noise allows, an output that does not saturate is a multiple of "
                        + Invariant($"{filter.Datapath.OutputStep}."),
                ]
                : Array.Empty<string>(),
            $"Response: {filter.Response.Detail}.",
            $"Fidelity: {filter.Fidelity} ({filter.Options.Fidelity}). In the passband, this filter is up to",
            $"  {filter.PassbandError} from its design.",
        ];

    [GeneratedRegex(@"\S(.{0,108}\S)?(?= |$)|\S+")]
    private static partial Regex Line();
}
