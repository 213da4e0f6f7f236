using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Chooses an FIR filter's taps for a target. Taps that are short whole numbers already are kept. Otherwise it builds
/// the design, and any design for the same limits that has zeros among its taps, and takes the cheaper.
/// </summary>
internal sealed class FirSearch(DesignedFilter filter, DirectDesign design, FixedPointOptions options)
{
    /// <exception cref="CannotMeetException">Even the longest taps break a guarantee.</exception>
    public FixedPointFilter Run()
    {
        var line = new TappedLine(filter, design, options);
        if (line.Quantiser.Exact() is { } exact)
        {
            return line.Build(exact);
        }

        FixedPointFilter dense = Build(new AlternativeDesign("", design), filter.Alternatives());
        return TrySparse(dense) is { } sparse ? TapCandidates.Cheapest([dense, sparse]) : dense;
    }

    /// <summary>Null where there is no design with zero taps that could be cheaper.</summary>
    private FixedPointFilter? TrySparse(FixedPointFilter dense)
    {
        // A shared multiplier spends a clock on every tap, so a longer filter might not sustain the sample rate.
        int maxOrder = options.Costs.SharesOneMultiplier ? dense.Quantised.Order : int.MaxValue;
        using IEnumerator<AlternativeDesign> designs = filter
            .Request.DesignSparseAlternatives(design)
            .TakeWhile(sparse => sparse.Design.Coefficients.Order <= maxOrder)
            .GetEnumerator();

        IEnumerable<AlternativeDesign> Rest()
        {
            while (designs.MoveNext())
            {
                yield return designs.Current;
            }
        }

        try
        {
            return designs.MoveNext() ? Build(designs.Current, Rest()) : null;
        }
        catch (CannotMeetException)
        {
            // It has too little margin for any taps, and the dense filter stands.
            return null;
        }
    }

    /// <summary>
    /// Builds a design, or a longer one like it where that is cheaper. The longest taps are the last resort.
    /// </summary>
    private FixedPointFilter Build(AlternativeDesign shortest, IEnumerable<AlternativeDesign> longer)
    {
        var line = new TappedLine(filter, (DirectDesign)shortest.Design, options, shortest.Phrase);
        IEnumerable<TappedLine> longerLines = longer.Select(other => new TappedLine(
            filter,
            (DirectDesign)other.Design,
            options,
            other.Phrase
        ));
        FixedPointFilter? cheap = options.IsHardware
            ? new HardwareTaps(options.Costs).Cheapest(line, longerLines)
            : new ProcessorTaps(options).Shortest(line, longerLines);
        return cheap ?? line.Build(line.Quantiser.Nearest(line.Quantiser.MaxFractionBits));
    }
}
