using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Reports;

/// <summary>A design as text for a terminal.</summary>
internal static class DesignListing
{
    private const int TermsOnALine = 4;
    private const int FirstWeights = 8;
    private const int MaxDigitsLost = 6;

    public static IEnumerable<string> Lines(string name, FilterDesigns designs)
    {
        FilterRequest filter = designs.Request;
        if (designs is { Primary: ExactResponse exact, Digital: null })
        {
            IEnumerable<double> weights = (exact as SampledResponse)?.Series.Weights(FirstWeights) ?? [];
            return
            [
                .. Heading(name, filter, exact),
                .. exact is not SampledResponse ? [] : Table(["", "  The first weights:"], weights.Chunk(TermsOnALine)),
            ];
        }

        IEnumerable<string> digital = designs.Digital is not { } sampled
            ? []
            : [.. Heading(name, filter, sampled), "", .. Coefficients(sampled.Coefficients)];
        IEnumerable<string> analog = designs.Analog is not AnalogDesign design
            ? []
            :
            [
                .. designs.Digital is null ? [] : new[] { "" },
                .. Heading(name, filter, design),
                "",
                $"  Poles, in units of 2 pi x {Quantity.Hertz(design.ScaleHz)}:",
                .. design.Poles.Select(pole => $"    {Describe(pole)}"),
                .. design.Zeros.IsEmpty ? [] : new[] { "  Zeros:" },
                .. design
                    .Zeros.CountBy(zero => zero)
                    .Select(zero =>
                        $"    {Describe(zero.Key)}{(zero.Value > 1 ? Invariant($", {zero.Value} times") : "")}"
                    ),
            ];
        return digital.Concat(analog);
    }

    private static IEnumerable<string> Coefficients(DigitalFilter filter)
    {
        (string title, IEnumerable<IEnumerable<double>> rows) = filter is Fir fir
            ? ("Taps, from h[0] on", fir.Taps.Chunk(TermsOnALine))
            : (
                "Sections as b0 b1 b2 a0 a1 a2, with the feedback subtracted as in SciPy",
                ((Cascade)filter).Sections.Select(section => section.Row.AsEnumerable())
            );
        return Table([$"  {title}:", $"  {filter.Convention}"], rows);
    }

    private static IEnumerable<string> Table(IEnumerable<string> head, IEnumerable<IEnumerable<double>> rows) =>
        head.Concat(rows.Select(row => $"    {string.Join(", ", row.Select(value => Quantity.Exact(value + 0.0)))}"));

    private static IEnumerable<string> Heading(string name, FilterRequest filter, IDesign design)
    {
        IEnumerable<Fact> facts = filter.Facts(design);
        if (filter.Fit(design) is { } fit)
        {
            facts = facts.Append(new(fit.IsMet ? "Meets the mask" : "MISSES THE MASK", fit.ToString()));
        }

        Characteristic? characteristic = (design as IPrototypeDesign)?.Prototype.Characteristic;
        if (characteristic is not null && ((PrototypeFilter)filter).Family.OptimumOf(characteristic) is { } optimum)
        {
            facts = facts.Append(new("Optimum", $"{optimum.Goal} = {Quantity.FromLog(optimum.LogValue, 10)}"));
        }

        return
        [
            $"{name}: {filter.Headline(design)}",
            .. facts.Select(fact => fact.ToString()),
            .. characteristic is null ? [] : Psi(characteristic),
        ];
    }

    private static IEnumerable<string> Psi(Characteristic characteristic)
    {
        (ImmutableArray<double> top, ImmutableArray<double> bottom) = characteristic.Coefficients();
        int lost = top.IsEmpty
            ? 0
            : (int)
                Math.Log10(
                    top.Sum(Math.Abs)
                        / characteristic.TransmissionZeros.Aggregate(1.0, (product, z) =>
                            product * Math.Pow(1 - (1 / (z * z)), 2)
                        )
                );
        return top.IsEmpty
            ? []
            :
            [
                "",
                "  The prototype is |K|^2 = 1 / (1 + eps^2 psi), "
                    + $"with eps^2 = {Quantity.FromLog(characteristic.Level(1), 10)} and",
                .. Polynomial("psi = ", top),
                .. bottom.Length == 1 ? [] : Polynomial(" over ", bottom),
                .. lost < MaxDigitsLost
                    ? []
                    : new[]
                    {
                        Invariant($"  These terms cancel at w = 1 by {lost} digits, ")
                            + "so compute from the roots that --json gives, not from them.",
                    },
            ];
    }

    private static IEnumerable<string> Polynomial(string label, ImmutableArray<double> coefficients) =>
        coefficients
            .Index()
            .Where(term => term.Item != 0)
            .Select(
                (term, i) =>
                    (
                        i > 0
                            ? term.Item < 0
                                ? "- "
                                : "+ "
                            : ""
                    )
                    + Quantity.Rounded(i > 0 ? Math.Abs(term.Item) : term.Item, 12)
                    + (term.Index > 0 ? Invariant($" w^{2 * term.Index}") : "")
            )
            .Chunk(TermsOnALine)
            .Select(
                (terms, line) => $"    {(line == 0 ? label : new string(' ', label.Length))}{string.Join(' ', terms)}"
            );

    private static string Describe(Complex root) =>
        Quantity.Rounded(root.Real, 10)
        + (root.IsReal() ? "" : $" +/- {Quantity.Rounded(root.Imaginary, 10)}j")
        + (root.IsReal() || root.Real == 0 ? "" : $"  (Q {Quantity.Rounded(Roots.Q(root))})");
}
