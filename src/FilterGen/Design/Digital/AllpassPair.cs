using System.Numerics;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>
/// A filter that is a constant times A1 + Sign A2, where each A is the all-pass with a branch's poles. The classical
/// filters of odd order are, in any band. With a Sign of 0 the filter is itself an all-pass.
/// </summary>
internal sealed record AllpassPair(ImmutableArray<Section> First, ImmutableArray<Section> Second, int Sign)
{
    /// <summary>Every split of the poles is tried.</summary>
    public const int MaxSections = 14;

    // Of the peak. Imported coefficients may have few digits.
    private const double Tolerance = 1e-5;
    private const int Probes = 48;

    /// <summary>Null where no split of the poles gives the design.</summary>
    public static AllpassPair? Of(DigitalDesign design)
    {
        // Two real poles of one section may belong to different branches.
        Section[] poles =
        [
            .. ((Cascade)design.Coefficients).Sections.SelectMany(s =>
                s.Poles is [var pole] && !pole.IsReal()
                    ? [s]
                    : s.Poles.Select(real => new Section(0, 0, 0, -real.Real, 0))
            ),
        ];
        if (poles.Length is 0 or > MaxSections)
        {
            return null;
        }

        Section[] sections =
        [
            .. poles
                .Select(s => s.IsFirstOrder ? new Section(s.A1, 1, 0, s.A1, 0) : new Section(s.A2, s.A1, 1, s.A1, s.A2))
                .OrderBy(s => s.PoleRadius),
        ];
        (Complex Wanted, Complex[] Sections)[] probes =
        [
            .. design
                .Grid.Where((_, i) => i % Math.Max(design.Grid.Length / Probes, 1) == 0)
                .Select(hertz =>
                    (
                        design.At(hertz).Gain / Math.Pow(10, design.PeakDb / 20),
                        sections.Select(s => s.At(hertz / design.SampleRate).Gain).ToArray()
                    )
                ),
        ];
        bool Gives(int split, int sign, int polarity) => Array.TrueForAll(probes, probe =>
            {
                Span<Complex> branches = [1, sign];
                for (int k = 0; k < sections.Length; k++)
                {
                    branches[(split >> k) & 1] *= probe.Sections[k];
                }

                return (((branches[0] + branches[1]) / (sign == 0 ? 1 : 2)) - (polarity * probe.Wanted)).Magnitude
                    <= Tolerance;
            });

        return (
            from split in Enumerable.Range(0, 1 << (sections.Length - 1))
            from sign in split == 0 ? new[] { 0, 1, -1 } : [1, -1]
            where Gives(split, sign, 1) || Gives(split, sign, -1)
            select new AllpassPair(
                [.. sections.Where((_, k) => ((split >> k) & 1) == 0)],
                [.. sections.Where((_, k) => ((split >> k) & 1) == 1)],
                sign
            )
        ).FirstOrDefault();
    }

    /// <summary>The same filter in series, times <paramref name="gain"/>.</summary>
    public Cascade ToCascade(double sampleRate, double gain)
    {
        int bits = Factors.BitsFor(2 * (First.Length + Second.Length));
        BigPolynomial Product(ImmutableArray<Section> branch, Func<Section, double[]> coefficients) =>
            branch.Aggregate(new BigPolynomial([new BigReal(1, bits)]), (product, s) =>
                product
                * new BigPolynomial(
                    coefficients(s).Take(s.IsFirstOrder ? 2 : 3).Select(value => new BigReal(value, bits))
                )
            );
        BigPolynomial Term(ImmutableArray<Section> branch, ImmutableArray<Section> other) =>
            Product(branch, s => [s.B0, s.B1, s.B2]) * Product(other, s => [1, s.A1, s.A2]);

        ImmutableArray<BigReal> numerator = (
            Term(First, Second) + (Term(Second, First) * new BigReal(Sign, bits))
        ).Coefficients;
        return new Factors(
            gain * numerator.First(value => value.Sign != 0).ToDouble(),
            Factors.RootsOf(numerator),
            [.. First.Concat(Second).SelectMany(s => s.Poles)]
        )
            .ToCascade(sampleRate)
            .Cascade;
    }
}
