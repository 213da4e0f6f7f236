using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Chooses an FIR filter's taps for a target. Taps that are short whole numbers already are kept. Hardware takes those
/// of <see cref="HardwareTaps"/>. A processor takes 16-bit taps with a 32-bit sum where those keep the limits, if need
/// be a few more of them. The longest taps are the last resort.
/// </summary>
internal sealed class FirSearch(DesignedFilter filter, DirectDesign design, FixedPointOptions options)
{
    private const int ShortTapBits = 16;
    private const int ShortSumBits = 32;

    // Short taps may have this many fewer fraction bits than a sample has bits.
    private const int MaxMissingBits = 4;

    // A longer design can help only while the rms error of rounding is under this share of the stopband's limit.
    private const double MaxRoundingShare = 0.4;

    /// <exception cref="CannotMeetException">Even the longest taps break a guarantee.</exception>
    public FixedPointFilter Run()
    {
        var line = new TappedLine(filter, design, options);
        if (line.Quantiser.Exact() is { } exact)
        {
            return line.Build(exact);
        }

        FixedPointFilter? cheap = options.IsHardware
            ? new HardwareTaps(filter, options).Cheapest(design)
            : TryShortTaps(line);
        return cheap
            ?? TryLongerDesigns(line.Quantiser)
            ?? line.Build(line.Quantiser.Nearest(line.Quantiser.MaxFractionBits));
    }

    /// <summary>Null unless taps for a 32-bit sum keep the response and the fidelity.</summary>
    private FixedPointFilter? TryShortTaps(TappedLine line, string variation = "")
    {
        TapQuantiser quantiser = line.Quantiser;
        if (ShortTapFractionBits(quantiser) is not { } bits || quantiser.RoundWithinLimits(bits) is not { } taps)
        {
            return null;
        }

        return line.Build(quantiser.RaiseFidelity(taps), variation);
    }

    /// <summary>
    /// A double word costs a small core dearly, and a few more taps may leave the margin for short ones.
    /// </summary>
    private FixedPointFilter? TryLongerDesigns(TapQuantiser quantiser)
    {
        if (!options.Costs.FavoursSingleWordSums || !ShortTapsSpareTheStopband(quantiser))
        {
            return null;
        }

        foreach (AlternativeDesign longer in filter.Alternatives())
        {
            var line = new TappedLine(filter, (DirectDesign)longer.Design, options);
            if (TryShortTaps(line, longer.Phrase) is { } built)
            {
                return built;
            }
        }

        return null;
    }

    /// <summary>A few more taps cannot outweigh rounding that fills the stopband.</summary>
    private bool ShortTapsSpareTheStopband(TapQuantiser quantiser)
    {
        if (filter.Mask is not { } mask || ShortTapFractionBits(quantiser) is not { } bits)
        {
            return false;
        }

        int tapCount = ((Fir)design.Coefficients).Taps.Length;
        double roundingError = Math.ScaleB(Math.Sqrt(tapCount * FixedPointLimits.RoundingVariance), -bits);
        double stopbandLimit = Math.Pow(10, (design.GainDb - mask.AttenuationDb) / 20);
        return roundingError < MaxRoundingShare * stopbandLimit;
    }

    /// <summary>Null where the samples are too wide for short taps, or those would be too coarse.</summary>
    private int? ShortTapFractionBits(TapQuantiser quantiser)
    {
        int bits = quantiser.FractionBitsWithin(ShortTapBits, ShortSumBits);
        return options.SampleBits <= ShortTapBits && bits >= options.SampleBits - MaxMissingBits ? bits : null;
    }
}
