using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// A network as the sections of doubles that reports give and the error bound refers to. Where doubles cannot hold it
/// exactly, the slack bounds the difference: the peak gain of a filter of order n is at most 2 n + 1 times its greatest
/// gain at any frequency (Boyd and Doyle, "Comparison of peak and RMS gains for discrete-time systems").
/// </summary>
internal sealed class ReportedFilter
{
    // Roots found in extended precision, rounded, and multiplied out again.
    private const double RootRounding = 8.0 / (1L << 53);

    // Too little to show in an error bound.
    private const double HarmlessLsb = 2e-4;

    private readonly Lazy<Cascade> _cascade;

    public ReportedFilter(RoundedNetwork rounded, DigitalDesign design, int sampleBits)
    {
        double[] cycles = [.. design.Grid.Select(hertz => hertz / design.SampleRate)];
        double Slack(IReadOnlyList<ExactSection> sections) =>
            Math.ScaleB(Gap(sections, cycles) * ((8 * sections.Count) + 1), sampleBits - 1);
        if (rounded.Network.Sign != 0)
        {
            // Its zeros are slow to find, and the design's lie near enough to judge their sensitivity.
            static DoubleDouble Rough(double value) => new(value, RootRounding * value);
            SlackLsb = Slack([
                .. ((Cascade)design.Coefficients).Sections.Select(s => new ExactSection(
                    Rough(s.B0),
                    Rough(s.B1),
                    Rough(s.B2),
                    Rough(s.A1),
                    Rough(s.A2)
                )),
            ]);
            _cascade = new(() => Joined(rounded).ToCascade(design.SampleRate, rounded.Gain));
            return;
        }

        // The gain gets a row of its own where the last section cannot take it exactly enough.
        ImmutableArray<ExactSection> exact = rounded.Sections.SetItem(
            rounded.Sections.Length - 1,
            rounded.Sections[^1].Scaled(rounded.Gain)
        );
        SlackLsb = Slack(exact);
        ImmutableArray<ExactSection> apart = rounded.Sections.Add(new(rounded.Gain, 0, 0, 0, 0));
        if (SlackLsb > HarmlessLsb && Slack(apart) is var less && less < SlackLsb / 2)
        {
            (exact, SlackLsb) = (apart, less);
        }

        _cascade = new(() => new Cascade([.. exact.Select(section => section.Nearest)], design.SampleRate));
    }

    /// <summary>The most that any output of <see cref="Cascade"/> differs from the network's.</summary>
    public double SlackLsb { get; }

    public Cascade Cascade => _cascade.Value;

    private static AllpassPair Joined(RoundedNetwork rounded)
    {
        ImmutableArray<Section> Branch(int branch) =>
            [
                .. rounded
                    .Sections.Where((_, part) => rounded.Network.Parts[part].Branch == branch)
                    .Select(section => section.Nearest),
            ];
        return new(Branch(0), Branch(1), rounded.Network.Sign);
    }

    /// <summary>
    /// The greatest change in gain from what the sections lose, to first order: |H| times the sum of
    /// dB / |B| + dA / |A|.
    /// </summary>
    private static double Gap(IReadOnlyList<ExactSection> sections, double[] cycles)
    {
        // On a null, the factor that vanishes is the one that is divided out.
        const double Null = 1e-30;
        return sections.All(section => section.Lost == default)
            ? 0
            : cycles.Max(f =>
            {
                (double sin, double cos) = double.SinCosPi(f);
                double gain = 1,
                    share = 0;
                foreach (ExactSection section in sections)
                {
                    (Complex b, Complex a) = section.Nearest.Parts(sin, cos);
                    double top = Math.Max(b.Magnitude, Null),
                        bottom = a.Magnitude;
                    (gain, share) = (
                        gain * top / bottom,
                        share + (section.Lost.Numerator / top) + (section.Lost.Denominator / bottom)
                    );
                }

                return gain * share;
            });
    }
}
