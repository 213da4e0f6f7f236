using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Chains;

/// <summary>
/// The product of some stages' designs. Linear filters in series may change places, so it has the taps of all stages
/// as one FIR filter, then any moving averages and combs, and then the sections of all, paired and ordered together.
/// </summary>
internal sealed class ChainDesign : DirectDesign, IStagedDesign
{
    public const int MaxSections = 500;
    public const int MaxTaps = 1 << 14;

    /// <summary>The limit on the lengths of its moving averages, combs and delay line together.</summary>
    public const int MaxStoredSamples = 1 << 17;

    private ChainDesign(DirectDesign product, ImmutableArray<StageDesign> stages)
        : base(product)
    {
        Stages = stages;
        OpenStages = stages;
    }

    /// <summary>In the order of the specification.</summary>
    public ImmutableArray<StageDesign> Stages { get; }

    /// <summary>The stages that are still to be rounded; see <see cref="AfterRounding"/>.</summary>
    public ImmutableArray<StageDesign> OpenStages { get; private init; }

    private ImmutableArray<DigitalFilter> RoundedParts { get; init; } = [];

    private double MissingGain { get; init; } = 1;

    public static ChainDesign Of(ImmutableArray<StageDesign> stages)
    {
        DigitalFilter[] all = [.. stages.Select(stage => stage.Design.Coefficients)];
        RequireSize(all);
        Fir[] firs = [.. all.OfType<Fir>()];
        Cascade[] cascades = [.. all.OfType<Cascade>()];
        List<DigitalFilter> parts = [.. all.OfType<Boxcar>(), .. all.OfType<Comb>()];
        IEnumerable<double> grid = stages
            .Where(stage => stage.Design.Coefficients is not Cascade)
            .SelectMany(stage => stage.Design.Grid);
        if (firs.Length > 0)
        {
            parts.Insert(0, FlatFilter.Convolve(firs, []));
        }

        if (firs.Length > 1)
        {
            // The product's ripples are as narrow as its whole length makes them.
            grid = grid.Concat(FrequencyGrid.ForTaps(parts[0].Order + 1, parts[0].SampleRate, []));
        }

        if (cascades.Length > 0)
        {
            (Cascade joined, ImmutableArray<double> aroundRoots) = Join(cascades);
            parts.Add(joined);
            grid = grid.Concat(aroundRoots);
        }

        DigitalFilter product = Series.Of([.. parts], delay: all.Sum(filter => filter.Delay));
        return new(new(product, stages.Sum(stage => stage.Design.GainDb), [.. grid.Distinct().Order()]), stages);
    }

    /// <summary>
    /// This design, once all but some stages have been rounded and held to their own limits. The limits of those that
    /// are left then apply to the whole over the rounded parts.
    /// </summary>
    /// <param name="parts">The rounded filters.</param>
    /// <param name="gain">A factor that they lack.</param>
    /// <param name="left">The stages that are still to be rounded.</param>
    public ChainDesign AfterRounding(
        ImmutableArray<DigitalFilter> parts,
        double gain,
        ImmutableArray<StageDesign> left
    ) =>
        new(this, Stages)
        {
            RoundedParts = parts,
            MissingGain = gain,
            OpenStages = left,
        };

    /// <summary>The gain of the stages that have been rounded.</summary>
    public double RoundedDbAt(double hertz) =>
        RoundedParts.Sum(part => part.At(hertz).MagnitudeDb) + (20 * Math.Log10(MissingGain));

    /// <summary>Pairs and orders the sections of several cascades as if they had been imported together.</summary>
    public static (Cascade Cascade, ImmutableArray<double> Grid) Join(Cascade[] cascades)
    {
        Factors[] sections =
        [
            .. cascades
                .SelectMany(cascade => cascade.Sections)
                .Select(s => Factors.Of([s.B0, s.B1, s.B2], [1, s.A1, s.A2])),
        ];
        Factors roots = sections
            .Select(section => section with { Gain = Math.Sign(section.Gain) })
            .Aggregate((a, b) => a * b);
        double logGain = sections.Sum(section => Math.Log(Math.Abs(section.Gain)));
        (Cascade joined, ImmutableArray<double> grid) = roots.ToCascade(cascades[0].SampleRate, logGain);
        if (!joined.IsStable)
        {
            throw CannotMeetException.PoleOnTheCircle(Quantity.Hertz(joined.SampleRate));
        }

        return (joined, grid);
    }

    private static void RequireSize(DigitalFilter[] all)
    {
        static void Require(int count, int max, string what)
        {
            if (count > max)
            {
                throw new CannotMeetException(
                    "filter",
                    Invariant($"the stages have {count} {what} in all, and a chain may have {max}"),
                    "Use fewer or shorter stages."
                );
            }
        }

        int stored = all.Sum(filter => filter is Boxcar or Comb ? filter.Order : filter.Delay);
        Require(all.OfType<Cascade>().Sum(cascade => cascade.Sections.Length), MaxSections, "sections");
        Require(all.OfType<Fir>().Sum(fir => fir.Taps.Length), MaxTaps, "taps");
        Require(stored, MaxStoredSamples, "samples in their moving averages, combs and delay lines");
    }
}
