using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Chooses an FIR filter's taps for a processor: 16-bit ones with a 32-bit sum, if need be a few more of them. A double
/// word costs a small core dearly, and a longer design leaves more margin for short taps.
/// </summary>
internal sealed class ProcessorTaps(FixedPointOptions options)
{
    public const int ShortTapBits = 16;
    public const int ShortSumBits = 32;

    // Short taps may have this many fewer fraction bits than the narrower of the input and the output has bits.
    private const int MaxMissingBits = 4;

    // A longer design can help only while the rms error of rounding is under this share of the tightest limit.
    private const double MaxRoundingShare = 0.4;

    /// <summary>The first of the lines in which short taps keep the limits; null where none is found.</summary>
    public FixedPointFilter? Shortest(TappedLine line, IEnumerable<TappedLine> longer)
    {
        if (TryShortTaps(line) is { } built)
        {
            return built;
        }

        return options.Costs.FavoursSingleWordSums && MoreTapsMayPay(line)
            ? longer.Select(TryShortTaps).FirstOrDefault(found => found is not null)
            : null;
    }

    /// <summary>Null where the samples are too wide for short taps, or those would be too coarse.</summary>
    public int? ShortTapFractionBits(TapQuantiser quantiser)
    {
        int bits = quantiser.FractionBitsWithin(ShortTapBits, ShortSumBits);
        int narrowerBits = Math.Min(options.InputBits, options.SampleBits);
        return options.InputBits <= ShortTapBits && bits >= narrowerBits - MaxMissingBits ? bits : null;
    }

    /// <summary>Null unless taps for a 32-bit sum keep the response and the fidelity.</summary>
    private FixedPointFilter? TryShortTaps(TappedLine line)
    {
        TapQuantiser quantiser = line.Quantiser;
        if (ShortTapFractionBits(quantiser) is not { } bits || quantiser.RoundWithinLimits(bits) is not { } taps)
        {
            return null;
        }

        return line.Build(quantiser.RaiseFidelity(taps));
    }

    /// <summary>
    /// A few more taps cannot outweigh rounding that fills a mask's stopband. That estimate does not hold for other
    /// limits: the tightest may be in a narrow band, or beside a null where rounding errs little.
    /// </summary>
    private bool MoreTapsMayPay(TappedLine line) =>
        ShortTapFractionBits(line.Quantiser) is { } bits
        && (line.StatesLimits || line.Quantiser.EstimateRoundingShare(bits) < MaxRoundingShare);
}
