using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>
/// A filter that is a constant times A1 + Sign A2, where each A is the all-pass with a branch's poles. The classical
/// filters of odd order have this form, in any band. With a Sign of 0 the filter is itself an all-pass.
/// </summary>
internal sealed record AllpassPair(ImmutableArray<Section> First, ImmutableArray<Section> Second, int Sign)
{
    /// <summary>The limit on the number of sections, which is low because every split of them is tried.</summary>
    public const int MaxSections = 14;

    // The tolerance is a share of the peak. It is loose, because imported coefficients may have few digits.
    private const double Tolerance = 1e-5;
    private const int ProbeCount = 48;

    /// <summary>Searches for a split of the poles that gives the design; null where there is none.</summary>
    public static AllpassPair? Find(DigitalDesign design)
    {
        Section[] sections =
        [
            .. ((Cascade)design.Coefficients).Sections.SelectMany(AllpassesOf).OrderBy(section => section.PoleRadius),
        ];
        if (sections.Length is 0 or > MaxSections)
        {
            return null;
        }

        Probe[] probes = ProbesOf(design, sections);

        // Bit k of a split is the branch of section k. The last section stays in the first, as the branches may swap.
        for (int split = 0; split < 1 << (sections.Length - 1); split++)
        {
            ReadOnlySpan<int> signs = split == 0 ? [0, 1, -1] : [1, -1];
            foreach (int sign in signs)
            {
                if (Matches(probes, split, sign, polarity: 1) || Matches(probes, split, sign, polarity: -1))
                {
                    return new(Branch(sections, split, 0), Branch(sections, split, 1), sign);
                }
            }
        }

        return null;
    }

    /// <summary>This filter as sections in series, times <paramref name="gain"/>.</summary>
    public Cascade ToCascade(double sampleRate, double gain)
    {
        // N1 / D1 + Sign N2 / D2 has the numerator N1 D2 + Sign N2 D1.
        int bits = Factors.BitsFor(2 * (First.Length + Second.Length));
        BigPolynomial Numerator(ImmutableArray<Section> branch) => Product(branch, s => [s.B0, s.B1, s.B2], bits);
        BigPolynomial Denominator(ImmutableArray<Section> branch) => Product(branch, s => [1, s.A1, s.A2], bits);

        BigPolynomial firstTerm = Numerator(First) * Denominator(Second);
        BigPolynomial secondTerm = Numerator(Second) * Denominator(First) * new BigReal(Sign, bits);
        ImmutableArray<BigReal> numerator = (firstTerm + secondTerm).Coefficients;
        var factors = new Factors(
            gain * numerator.First(value => value.Sign != 0).ToDouble(),
            Factors.RootsOf(numerator),
            [.. First.Concat(Second).SelectMany(section => section.Poles)]
        );
        return factors.ToCascade(sampleRate).Cascade;
    }

    /// <summary>The all-passes with a section's poles. Two real poles may belong to different branches.</summary>
    private static IEnumerable<Section> AllpassesOf(Section section)
    {
        ImmutableArray<Complex> poles = section.Poles;
        if (poles is [Complex pole] && !pole.IsReal())
        {
            return [new Section(section.A2, section.A1, 1, section.A1, section.A2)];
        }

        return poles.Select(real => new Section(-real.Real, 1, 0, -real.Real, 0));
    }

    private static Probe[] ProbesOf(DigitalDesign design, Section[] sections)
    {
        int stride = Math.Max(design.Grid.Length / ProbeCount, 1);
        double peak = Math.Pow(10, design.FindPeakDb() / 20);
        Probe ProbeAt(double hertz) =>
            new(design.At(hertz).Gain / peak, [.. sections.Select(s => s.At(hertz / design.SampleRate).Gain)]);

        return [.. design.Grid.Where((_, i) => i % stride == 0).Select(ProbeAt)];
    }

    private static bool Matches(Probe[] probes, int split, int sign, int polarity)
    {
        Span<Complex> branches = stackalloc Complex[2];
        foreach ((Complex wanted, Complex[] sectionGains) in probes)
        {
            branches[0] = 1;
            branches[1] = sign;
            for (int k = 0; k < sectionGains.Length; k++)
            {
                branches[(split >> k) & 1] *= sectionGains[k];
            }

            Complex gain = (branches[0] + branches[1]) / (sign == 0 ? 1 : 2);
            bool isClose = (gain - (polarity * wanted)).Magnitude <= Tolerance;
            if (!isClose)
            {
                return false;
            }
        }

        return true;
    }

    private static ImmutableArray<Section> Branch(Section[] sections, int split, int branch) =>
        [.. sections.Where((_, k) => ((split >> k) & 1) == branch)];

    /// <summary>The product of the numerators, or of the denominators, of some sections.</summary>
    private static BigPolynomial Product(
        ImmutableArray<Section> sections,
        Func<Section, double[]> coefficientsOf,
        int bits
    )
    {
        var product = new BigPolynomial([new BigReal(1, bits)]);
        foreach (Section section in sections)
        {
            IEnumerable<double> coefficients = coefficientsOf(section).Take(section.IsFirstOrder ? 2 : 3);
            product *= new BigPolynomial(coefficients.Select(value => new BigReal(value, bits)));
        }

        return product;
    }

    /// <summary>At one frequency, the design's gain over its peak, and the gain of each all-pass section.</summary>
    private sealed record Probe(Complex Wanted, Complex[] SectionGains);
}
