using System.Numerics;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Reports.Designs;

/// <summary>The designs of a low-pass prototype as text for a terminal.</summary>
internal static class PrototypeListing
{
    // Terms that cancel by this many digits come with a warning.
    private const int MaxDigitsLost = 6;

    public static IEnumerable<string> Digital(string name, PrototypeFilter filter, BilinearDesign design) =>
        [.. Heading(name, filter, design), "", .. DesignListing.Coefficients(design.Coefficients)];

    public static IEnumerable<string> Analog(string name, PrototypeFilter filter, AnalogDesign design) =>
        [.. Heading(name, filter, design), "", .. RootLines(design)];

    /// <summary>The poles and zeros of any analog filter.</summary>
    public static IEnumerable<string> RootLines(PoleZeroDesign design)
    {
        List<string> lines =
        [
            $"  Poles, in units of 2 pi x {Quantity.Hertz(design.ScaleHz)}:",
            .. design.Poles.Select(Describe).DefaultIfEmpty("none").Select(pole => $"    {pole}"),
        ];
        if (!design.Zeros.IsEmpty)
        {
            lines.Add("  Zeros:");
        }

        foreach ((Complex zero, int count) in design.Zeros.CountBy(zero => zero))
        {
            string multiplicity = count > 1 ? Invariant($", {count} times") : "";
            lines.Add($"    {Describe(zero)}{multiplicity}");
        }

        return lines;
    }

    private static List<string> Heading(string name, PrototypeFilter filter, IPrototypeDesign design)
    {
        Characteristic characteristic = design.Prototype.Characteristic;
        List<string> lines = [.. DesignListing.Heading(name, filter, design)];
        if (filter.Family.OptimumOf(characteristic) is { } optimum)
        {
            lines.Add(new Fact("Optimum", $"{optimum.Goal} = {Quantity.FromLog(optimum.LogValue, 10)}").ToString());
        }

        lines.AddRange(CharacteristicFunction(characteristic));
        return lines;
    }

    /// <summary>The formula of psi; nothing where the characteristic gives no coefficients.</summary>
    private static List<string> CharacteristicFunction(Characteristic characteristic)
    {
        (ImmutableArray<double> numerator, ImmutableArray<double> denominator) = characteristic.Coefficients();
        if (numerator.IsEmpty)
        {
            return [];
        }

        List<string> lines =
        [
            "",
            "  The prototype is |K|^2 = 1 / (1 + eps^2 psi), "
                + $"with eps^2 = {Quantity.FromLog(characteristic.Level(1), 10)} and",
            .. Polynomial("psi = ", numerator),
        ];
        if (denominator.Length != 1)
        {
            lines.AddRange(Polynomial(" over ", denominator));
        }

        int digitsLost = DigitsLostAtEdge(characteristic, numerator);
        if (digitsLost >= MaxDigitsLost)
        {
            lines.Add(
                Invariant($"  These terms cancel at w = 1 by {digitsLost} digits, ")
                    + "so compute from the roots that --json gives, not from them."
            );
        }

        return lines;
    }

    /// <summary>Since psi(1) = 1, the numerator's terms add up to the denominator's value at w = 1.</summary>
    private static int DigitsLostAtEdge(Characteristic characteristic, ImmutableArray<double> numerator)
    {
        double valueAtEdge = characteristic.TransmissionZeros.Aggregate(1.0, (product, zero) =>
            product * Math.Pow(1 - (1 / (zero * zero)), 2)
        );
        return (int)Math.Log10(numerator.Sum(Math.Abs) / valueAtEdge);
    }

    /// <summary>A polynomial in w^2, with its label on the first line and later lines indented to match.</summary>
    private static IEnumerable<string> Polynomial(string label, ImmutableArray<double> coefficients)
    {
        IEnumerable<string> terms = coefficients
            .Index()
            .Where(term => term.Item != 0)
            .Select((term, place) => Term(term.Item, power: 2 * term.Index, isFirst: place == 0));
        string indent = new(' ', label.Length);
        return terms
            .Chunk(DesignListing.TermsPerLine)
            .Select((line, number) => $"    {(number == 0 ? label : indent)}{string.Join(' ', line)}");
    }

    private static string Term(double coefficient, int power, bool isFirst)
    {
        string variable = power > 0 ? Invariant($" w^{power}") : "";
        if (isFirst)
        {
            return Quantity.Rounded(coefficient, 12) + variable;
        }

        string sign = coefficient < 0 ? "- " : "+ ";
        return sign + Quantity.Rounded(Math.Abs(coefficient), 12) + variable;
    }

    private static string Describe(Complex root)
    {
        string real = Quantity.Rounded(root.Real, 10);
        if (root.IsReal())
        {
            return real;
        }

        string pair = $"{real} +/- {Quantity.Rounded(root.Imaginary, 10)}j";
        return root.Real >= 0 ? pair : $"{pair}  (Q {Quantity.Rounded(Roots.Q(root))})";
    }
}
