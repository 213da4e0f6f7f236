using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Taps;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>Rounds one design of a step's taps. Each method gives null unless its taps keep the limits.</summary>
internal sealed class StepQuantiser
{
    // Longer taps are only rounded to nearest, since a search among their neighbours grows with the square.
    private const int MaxSearchedTaps = 400;

    // No search and no margin mends taps whose rms error is more than this share of their tightest limit.
    private const double MaxRoundingShare = 0.7;

    // Signals between steps have about so many more bits than the chain's samples.
    private const int GuardBits = 4;
    private const int MaxSignalBits = 32;

    private readonly RateStep _step;
    private readonly Fir _taps;
    private readonly TapQuantiser _quantiser;

    /// <param name="step">A design of taps.</param>
    /// <param name="gain">A factor that the whole taps must add to the design's.</param>
    /// <param name="limits">With the fidelity and the tolerance that one step must keep.</param>
    public StepQuantiser(RateStep step, double gain, FixedPointLimits limits)
    {
        var scaled = new ScaledFilter(step.Filter, gain * step.Rate.Up);
        DirectDesign design = scaled.Design();
        int signalBits = Math.Min(Math.Max(limits.InputBits, limits.SampleBits) + GuardBits, MaxSignalBits);
        FixedPointLimits own = limits with
        {
            InputBits = Math.Min(signalBits + 1, MaxSignalBits + 1),
            ToleranceDb = Math.Min(limits.ToleranceDb, design.SpareDb),
        };
        _step = step;
        _taps = (Fir)design.Coefficients;
        _quantiser = new(new(scaled, design), design, own);
    }

    private bool IsSearched => _taps.Taps.Length <= MaxSearchedTaps;

    /// <summary>The design's own taps, if they are short whole numbers already.</summary>
    public StepChoice? Exact() => ToChoice(_quantiser.Exact());

    /// <summary>The fewest fraction bits at which rounding to nearest will do.</summary>
    public StepChoice? ShortestByRounding() => ToChoice(_quantiser.ShortestByRounding());

    /// <summary>Taps with so many fraction bits, as near to the design as the limits let them stay.</summary>
    public StepChoice? RoundTo(int fractionBits) =>
        ToChoice(Search(fractionBits) is { } taps ? NearDesign(taps) : null);

    /// <summary>Whether a search, or a design with more margin, might find taps with so few fraction bits.</summary>
    public bool MayBeMended(int fractionBits) => _quantiser.EstimateRoundingShare(fractionBits) < MaxRoundingShare;

    /// <summary>
    /// The fraction bits of 16-bit taps, ascending: with a sum of 16-bit samples in one word, with any sum, and with a
    /// centre tap that is only a shift left out of account.
    /// </summary>
    public IEnumerable<int> ListShortFractionBits()
    {
        int up = _step.Rate.Up;
        double maxTap = Math.ScaleB(1, ProcessorTaps.ShortTapBits - 1) - 1 - TapSearch.MaxLsbs;
        double maxSum = Math.ScaleB(1, ProcessorTaps.ShortSumBits - ChainAssembler.ShortBits) - 1;
        double phaseSum = Sums.HeaviestPhase(_taps.Taps, up);
        double greatest = _taps.Taps.Max(Math.Abs);
        double greatestProduct = _taps
            .Taps.Select(Math.Abs)
            .Where(tap => tap < greatest || !double.IsPow2(tap))
            .DefaultIfEmpty(greatest)
            .Max();
        double[] scales =
        [
            Math.Min(maxTap / greatest, (maxSum - ((double)_taps.Taps.Length / up)) / phaseSum),
            maxTap / greatest,
            maxTap / Math.Max(greatestProduct, greatest / 2),
        ];
        return scales.Where(scale => scale >= 1).Select(Math.ILogB).Distinct();
    }

    /// <summary>
    /// The shortest taps that are of use, and for a core without multipliers, some that share adders.
    /// </summary>
    public IEnumerable<StepChoice> RoundForHardware(CostModel costs)
    {
        if (_quantiser.ShortestByRounding() is not { } shortest)
        {
            return [];
        }

        // Within a multiplier block's width, shorter taps save nothing.
        bool FitsBlock(RoundedTaps taps) => taps.Codes.Max(Math.Abs) >> (costs.SharedMultiplierBits - 1) == 0;
        while (!FitsBlock(shortest) && Search(shortest.FractionBits - 1) is { } shorter)
        {
            shortest = shorter;
        }

        RoundedTaps? thinned =
            costs.UsesOnlyAdders && IsSearched ? _quantiser.Thin(shortest, shortest.FractionBits) : null;
        return new[]
        {
            ToChoice(costs.SharesOneMultiplier ? NearDesign(shortest) : shortest),
            ToChoice(thinned),
        }.OfType<StepChoice>();
    }

    private RoundedTaps NearDesign(RoundedTaps taps) => IsSearched ? _quantiser.RaiseFidelity(taps) : taps;

    private RoundedTaps? Search(int fractionBits)
    {
        if (fractionBits < 0)
        {
            return null;
        }

        RoundedTaps? taps =
            IsSearched && MayBeMended(fractionBits)
                ? _quantiser.RoundWithinLimits(fractionBits)
                : _quantiser.Round(fractionBits);
        return taps is not null && _quantiser.KeepsLimits(taps) ? taps : null;
    }

    private StepChoice? ToChoice(RoundedTaps? taps) =>
        taps is not null && _quantiser.KeepsLimits(taps)
            ? new(_step, new TapStep(_step.Rate, _taps.SampleRate, taps.Codes, taps.FractionBits))
            : null;
}
