using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// A network as the sections of doubles that reports give and the error bound refers to. Where doubles cannot hold it
/// exactly, the slack bounds the difference: the peak gain of a filter of order n is at most 2 n + 1 times its greatest
/// gain at any frequency (Boyd and Doyle, "Comparison of peak and RMS gains for discrete-time systems").
/// </summary>
/// <param name="Rounded">The network.</param>
/// <param name="SampleRate">In hertz.</param>
/// <param name="HasGainSection">Whether the output gain is a section of its own, and not part of the last one.</param>
/// <param name="SlackLsb">The most that any output of <see cref="ToCascade"/> differs from the network's.</param>
internal sealed record ReportedFilter(RoundedNetwork Rounded, double SampleRate, bool HasGainSection, double SlackLsb)
{
    // The relative error of a coefficient whose roots were found in extended precision, rounded, and multiplied out.
    private const double RootRounding = 8.0 / (1L << 53);

    // A slack under this is too little to show in an error bound.
    private const double HarmlessLsb = 2e-4;

    /// <summary>Chooses how to report a network, and estimates the slack on the design's grid.</summary>
    public static ReportedFilter Estimate(RoundedNetwork rounded, DigitalDesign design, int sampleBits)
    {
        if (rounded.Network.HasTwoBranches)
        {
            // Its zeros are slow to find, and the design's lie near enough to judge their sensitivity.
            PreciseSection[] standIns = [.. ((Cascade)design.Coefficients).Sections.Select(WithRootRounding)];
            return new(rounded, design.SampleRate, HasGainSection: false, Slack(standIns, design, sampleBits));
        }

        // The gain gets a section of its own where the last section cannot take it exactly enough.
        double slack = Slack(SectionsOf(rounded, hasGainSection: false), design, sampleBits);
        if (slack > HarmlessLsb)
        {
            double slackWithGainSection = Slack(SectionsOf(rounded, hasGainSection: true), design, sampleBits);
            if (slackWithGainSection < slack / 2)
            {
                return new(rounded, design.SampleRate, HasGainSection: true, slackWithGainSection);
            }
        }

        return new(rounded, design.SampleRate, HasGainSection: false, slack);
    }

    /// <summary>
    /// The reported sections. For two branches this is slow, because it finds the zeros of their sum.
    /// </summary>
    public Cascade ToCascade()
    {
        SectionNetwork network = Rounded.Network;
        if (!network.HasTwoBranches)
        {
            return new([.. SectionsOf(Rounded, HasGainSection).Select(section => section.Nearest)], SampleRate);
        }

        ImmutableArray<PreciseSection> sections = Rounded.ExactSections();
        ImmutableArray<Section> Branch(int branch) =>
            [.. sections.Where((_, i) => network.Sections[i].Branch == branch).Select(section => section.Nearest)];
        return new AllpassPair(Branch(0), Branch(1), network.SecondBranchSign).ToCascade(SampleRate, Rounded.Gain);
    }

    /// <summary>The sections of a cascade, with its output gain.</summary>
    private static ImmutableArray<PreciseSection> SectionsOf(RoundedNetwork rounded, bool hasGainSection)
    {
        ImmutableArray<PreciseSection> sections = rounded.ExactSections();
        return hasGainSection
            ? sections.Add(new(B0: rounded.Gain, B1: 0, B2: 0, A1: 0, A2: 0))
            : sections.SetItem(sections.Length - 1, sections[^1].Scaled(rounded.Gain));
    }

    private static PreciseSection WithRootRounding(Section s)
    {
        static DoubleDouble WithError(double value) => new(value, RootRounding * value);
        return new(WithError(s.B0), WithError(s.B1), WithError(s.B2), WithError(s.A1), WithError(s.A2));
    }

    private static double Slack(IReadOnlyList<PreciseSection> sections, DigitalDesign design, int sampleBits)
    {
        if (sections.All(section => section.Lost == default))
        {
            return 0;
        }

        // The difference of two filters has the order of both together.
        int order = 2 * 2 * sections.Count;
        double maxError = design.Grid.Max(hertz => GainError(sections, hertz / design.SampleRate));
        return Math.ScaleB(maxError * ((2 * order) + 1), sampleBits - 1);
    }

    /// <summary>
    /// The change in gain from what the sections lose, to first order: |H| times the sum of dB / |B| + dA / |A|.
    /// </summary>
    private static double GainError(IReadOnlyList<PreciseSection> sections, double cycles)
    {
        // On a null, the factor that vanishes is the one that is divided out, so any small value can stand for it.
        const double MinNumerator = 1e-30;
        (double sin, double cos) = double.SinCosPi(cycles);
        double gain = 1;
        double relativeError = 0;
        foreach (PreciseSection section in sections)
        {
            (Complex b, Complex a) = section.Nearest.Parts(sin, cos);
            double numerator = Math.Max(b.Magnitude, MinNumerator);
            double denominator = a.Magnitude;
            gain = gain * numerator / denominator;
            relativeError += section.Lost.Numerator / numerator;
            relativeError += section.Lost.Denominator / denominator;
        }

        return gain * relativeError;
    }
}
