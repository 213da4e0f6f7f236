using FilterGen.Design.Digital;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Rates;

/// <summary>Steps at several rates as one design, whose coefficients are their <see cref="Equivalent"/>.</summary>
internal class SteppedDesign : DirectDesign
{
    /// <summary>The limit on the length of the equivalent filter. Checks take time in proportion.</summary>
    public const int MaxEquivalentTaps = 1 << 19;

    /// <summary>
    /// The limit on the factor that a recursive chain's Ups and Downs share. It folds so many responses.
    /// </summary>
    public const int MaxRecursiveCommonFactor = 16;

    // A recursive step's grid is repeated on each of its images, and thinned to keep under so many points.
    private const int MaxRepeatedPoints = 1 << 19;

    // A long filter has half the points, which still leaves four on each lobe.
    private const int PointsPerTap = 4;
    private const int LongOrder = 1 << 15;

    protected SteppedDesign(SteppedDesign other)
        : base(other) => Steps = other.Steps;

    private SteppedDesign(ImmutableArray<RateStep> steps, Equivalent whole, ImmutableArray<double> grid)
        : base(whole, steps.Sum(step => step.Design.GainDb), grid) => Steps = steps;

    /// <summary>In the order that a signal passes them.</summary>
    public ImmutableArray<RateStep> Steps { get; }

    public Equivalent Whole => (Equivalent)Coefficients;

    /// <param name="steps">At least one.</param>
    /// <param name="edges">Band edges in hertz, where ripples crowd together.</param>
    /// <exception cref="CannotMeetException">The equivalent filter is too long.</exception>
    public static SteppedDesign Of(ImmutableArray<RateStep> steps, ImmutableArray<double> edges)
    {
        var whole = new Equivalent([.. steps.Select(step => step.Rated)]);
        RequireSize(whole);
        ImmutableArray<double> ripples = FrequencyGrid.ForTaps(
            whole.Order + 1,
            whole.SampleRate,
            edges.Where(hertz => hertz < whole.SampleRate / 2),
            whole.Order < LongOrder ? PointsPerTap : PointsPerTap / 2
        );
        double[] aroundRoots = [.. steps.SelectMany((step, index) => Repeat(step.Design, index, whole))];
        return new(steps, whole, aroundRoots.Length == 0 ? ripples : [.. ripples.Union(aroundRoots).Order()]);
    }

    private static void RequireSize(Equivalent whole)
    {
        long order = (long)whole.Order * whole.CommonFactor;
        if (order >= MaxEquivalentTaps)
        {
            throw new CannotMeetException(
                "filter",
                Invariant($"the stages equal one filter of order {order}, and {MaxEquivalentTaps} is the limit"),
                "Use smaller factors or shorter filters, or split the chain between specifications."
            );
        }

        if (!whole.IsFinite && whole.CommonFactor > MaxRecursiveCommonFactor)
        {
            throw new CannotMeetException(
                "filter",
                Invariant($"the factors up and down share {whole.CommonFactor}, ")
                    + Invariant($"and with a recursive stage they may share {MaxRecursiveCommonFactor}"),
                "Divide both by what they share, or split the chain between specifications."
            );
        }
    }

    /// <summary>A recursive filter's features may be far narrower than its order suggests.</summary>
    private static IEnumerable<double> Repeat(DigitalDesign design, int index, Equivalent whole)
    {
        if (design.Coefficients is Fir or Boxcar or Cic)
        {
            return [];
        }

        int stride =
            (int)((long)design.Grid.Length * whole.CountImages(index) * whole.CommonFactor / MaxRepeatedPoints) + 1;
        IEnumerable<double> unfolded = design.Grid.Where(hertz => hertz <= whole.SampleRate / 2);
        return whole.ImagesOf(index, design.Grid.Where((_, i) => i % stride == 0)).Concat(unfolded);
    }
}
