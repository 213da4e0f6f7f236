using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>
/// Looks for the least order, and the delay to go with it, at which a fit keeps its tolerance. The fits are made in s;
/// see <see cref="FitProblems"/>.
/// </summary>
internal sealed class FitSearch
{
    public const int MaxOrder = 48;
    public const int MaxDelay = 100_000;

    // The rest of the tolerance is for rounding the coefficients.
    private const double ToleranceShare = 0.95;

    // Up to this order fits are cheap, so every order and every delay is tried.
    private const int MaxCheapOrder = 10;

    // A fit that uses more than this many times its allowed error is not worth turning into sections.
    private const double MaxUsage = 1.5;

    // The sections may pass the ceiling by this factor, since it was imposed at fewer points than they are judged at.
    private const double CeilingSlack = 1.1;

    private const double MaxPoleRadius = 1 - 1e-12;
    private const double MaxGainOverTop = 1e11;
    private const int NumeratorBits = 384;

    private static readonly ImmutableArray<double> LeakShares = [1, 0.5, 0.25, 0.1, 0];

    private readonly ReferenceResponse _reference;
    private readonly double _sampleRate;
    private readonly double _toleranceDb;
    private readonly FitProblems _problems;

    // The delays to try, in samples, and the index of the one that suited the last order best.
    private readonly int[] _delays;
    private int _bestDelayIndex;

    private FitSearch(
        ReferenceResponse reference,
        double sampleRate,
        double toleranceDb,
        FitProblems problems,
        int[] delays
    )
    {
        _reference = reference;
        _sampleRate = sampleRate;
        _toleranceDb = toleranceDb;
        _problems = problems;
        _delays = delays;
    }

    /// <param name="exact">The response.</param>
    /// <param name="reference">That response over the band.</param>
    /// <param name="toleranceDb">The limit on the error.</param>
    /// <param name="bulkDelay">The most samples of delay to take out.</param>
    public static Found Run(SampledResponse exact, ReferenceResponse reference, double toleranceDb, double bulkDelay)
    {
        RequireFiniteGain(reference);
        int[] delays = DelaysUpTo(bulkDelay);
        var problems = new FitProblems(exact, reference, reference.FindPeak(), RelativeError(toleranceDb));
        var search = new FitSearch(reference, exact.Rate, toleranceDb, problems, delays);
        if (reference.IsResolved && search.FindLeastOrder() is { } found)
        {
            return found;
        }

        throw new CannotMeetException(
            "fit",
            Invariant($"no stable filter up to order {MaxOrder} was found within ")
                + Invariant($"{Deviation.Allowed(toleranceDb)} {ReferenceResponse.Describe(reference.Band)}"),
            "Narrow the band, raise the tolerance, or use taps."
        );
    }

    /// <summary>The relative error that a fit may have.</summary>
    private static double RelativeError(double toleranceDb) => 1 - Math.Pow(10, -ToleranceShare * toleranceDb / 20);

    private static void RequireFiniteGain(ReferenceResponse reference)
    {
        foreach (double hertz in reference.Hertz)
        {
            bool isFinite = reference.Gain(hertz).Magnitude < MaxGainOverTop * reference.Top;
            if (!isFinite)
            {
                throw new CannotMeetException(
                    "fit",
                    $"at {Quantity.Hertz(hertz)} the gain is infinite, or beyond what a double holds, "
                        + "and no stable filter can follow it",
                    "Choose a band without that frequency."
                );
            }
        }
    }

    /// <summary>
    /// The whole delay, and delays that fall short of it by half powers of two. A front that losses or the
    /// discretization have smeared starts early, so the best delay may be well short of the longest.
    /// </summary>
    private static int[] DelaysUpTo(double bulkDelay)
    {
        bool fitsDelayLine = bulkDelay <= MaxDelay;
        if (!fitsDelayLine)
        {
            throw new CannotMeetException(
                "sample_rate",
                Invariant($"the delay is {Quantity.Rounded(bulkDelay)} samples, ")
                    + Invariant($"and a delay line holds at most {MaxDelay}"),
                "Lower the sample rate."
            );
        }

        int longest = (int)(bulkDelay + 1e-6);
        IEnumerable<int> shortfalls = Enumerable.Range(-1, 36).Select(i => (int)Math.Pow(2, i / 2.0));
        return [.. shortfalls.Select(shortfall => Math.Max(longest - shortfall, 0)).Distinct()];
    }

    private static int NextOrder(int order) =>
        order < MaxCheapOrder || order == MaxOrder ? order + 1 : Math.Min(order * 4 / 3, MaxOrder);

    /// <summary>Raises the order in growing steps until a fit is found, then bisects the last step.</summary>
    private Found? FindLeastOrder()
    {
        int failing = -1;
        for (int order = 0; order <= MaxOrder; order = NextOrder(order))
        {
            if (TryOrder(order) is { } found)
            {
                return Bisect(failing, found);
            }

            failing = order;
        }

        return null;
    }

    private Found Bisect(int failing, Found found)
    {
        while (found.Order - failing > 1)
        {
            int middle = (failing + found.Order) / 2;
            if (TryOrder(middle) is { } lower)
            {
                found = lower;
            }
            else
            {
                failing = middle;
            }
        }

        return found;
    }

    /// <summary>Tries the most promising delays under the lowest cap, then the best delay under higher caps.</summary>
    private Found? TryOrder(int order)
    {
        IEnumerable<int> promising = RankDelays(order).Take(order <= MaxCheapOrder ? 3 : 2);
        (int Delay, double Cap)[] attempts =
        [
            .. promising.Select(delay => (delay, FitProblems.LowestCap)),
            .. _problems.HigherCaps().Select(cap => (_delays[_bestDelayIndex], cap)),
        ];
        return attempts
            .Select(attempt => FitThoroughly(order, attempt.Delay, attempt.Cap))
            .FirstOrDefault(found => found is not null);
    }

    /// <summary>
    /// Moves <see cref="_bestDelayIndex"/> to the delay whose quick fit is best, and returns the delays that it tried,
    /// the best first. A cheap order tries them all; a higher one goes downhill from the last best.
    /// </summary>
    private IEnumerable<int> RankDelays(int order)
    {
        Dictionary<int, double> usageByIndex = [];
        double QuickUsage(int index)
        {
            if (!usageByIndex.TryGetValue(index, out double usage))
            {
                usage = _problems.For(_delays[index], FitProblems.LowestCap).Fit(order, VectorFit.QuickRounds).Usage;
                usageByIndex.Add(index, usage);
            }

            return usage;
        }

        int reach = order <= MaxCheapOrder ? _delays.Length : 1;
        int centre;
        do
        {
            centre = _bestDelayIndex;
            _bestDelayIndex = Enumerable
                .Range(0, _delays.Length)
                .Where(index => Math.Abs(index - centre) <= reach)
                .MinBy(QuickUsage);
        } while (_bestDelayIndex != centre);

        return usageByIndex.OrderBy(tried => tried.Value).Select(tried => _delays[tried.Key]);
    }

    private Found? FitThoroughly(int order, int delay, double cap)
    {
        (PartialFractions function, double usage) = _problems.For(delay, cap).Fit(order, VectorFit.ThoroughRounds);
        if (usage > MaxUsage || function.Constant == 0)
        {
            return null;
        }

        foreach (double leak in Leaks(cap))
        {
            PartialFractions leaky = function with
            {
                Terms = [.. function.Terms.Select(term => (term.Pole - leak, term.Residue))],
            };
            if (Judge(leaky, order, delay, cap) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>
    /// Without a ceiling, an integrator's poles stay at s = 0. As f(s + leak) it is stable, and it should leak as much
    /// as the band allows.
    /// </summary>
    private IEnumerable<double> Leaks(double cap)
    {
        if (cap < FitProblems.LastCap)
        {
            return [0];
        }

        double lowEdge = FitProblems.Warp(_reference.Band.Low, _sampleRate);
        return LeakShares.Select(share => share * RelativeError(_toleranceDb) * lowEdge).Distinct();
    }

    /// <summary>
    /// A fit counts only as the sections that it becomes, judged at more points than it was made from.
    /// </summary>
    private Found? Judge(PartialFractions function, int order, int delay, double cap)
    {
        Factors factors = RootsInZ(function);
        if (factors.Poles.Any(pole => pole.Magnitude > MaxPoleRadius))
        {
            return null;
        }

        (Cascade unscaled, ImmutableArray<double> grid) = factors.ToCascade(_sampleRate);
        Cascade cascade = MatchGain(unscaled, function) with { Delay = delay };
        Deviation error = _reference.Measure(hertz => cascade.At(hertz).Gain, grid);
        bool keepsTolerance = error.ToleranceDb <= ToleranceShare * _toleranceDb;
        bool keepsCeiling = grid.All(hertz =>
            cascade.At(hertz).Gain.Magnitude <= CeilingSlack * _problems.CeilingAt(hertz, cap)
        );
        return keepsTolerance && keepsCeiling && cascade.IsStable ? new(cascade, grid, order, error) : null;
    }

    private static Factors RootsInZ(PartialFractions function)
    {
        static Complex ToZ(Complex s) => Roots.Upper((1 + s) / (1 - s));

        ImmutableArray<Complex> zeros = Factors.RootsOf([.. function.Numerator(NumeratorBits).Coefficients.Reverse()]);
        return new(Gain: 1, [.. zeros.Select(ToZ)], [.. function.Terms.Select(term => ToZ(term.Pole))]);
    }

    /// <summary>Scales the sections to agree with the function where the exact response is greatest.</summary>
    private Cascade MatchGain(Cascade cascade, PartialFractions function)
    {
        double peakHz = _reference.Hertz.MaxBy(hertz => _reference.Gain(hertz).Magnitude);
        Complex wanted = function.At(new(0, FitProblems.Warp(peakHz, _sampleRate)));
        return cascade.Scaled((wanted / cascade.At(peakHz).Gain).Real);
    }

    /// <summary>A fit that keeps the tolerance, with the grid that shows its response.</summary>
    internal sealed record Found(Cascade Cascade, ImmutableArray<double> Grid, int Order, Deviation Error);
}
