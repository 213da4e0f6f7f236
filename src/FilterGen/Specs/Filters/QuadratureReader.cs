using FilterGen.Design.Masks;
using FilterGen.Design.Shaped;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys of the two families that turn the phase by 90 degrees.</summary>
internal static class QuadratureReader
{
    private static readonly KeySet HilbertKeys = new();

    private static readonly QuantitiesKey HilbertBand = HilbertKeys.Add(
        MaskKeys.Passband with
        {
            // An edge at 0 Hz is refused later, with the reason and the floor for the sample rate.
            Min = 0,
            Help = "The pair of edges between which the gain varies by at most ripple.",
            Details = "The lower edge must be above 0 Hz. The upper edge may be half the sample rate.",
            HintIfMissing = "It is the pair of edges, like passband = [\"300 Hz\", \"3.4 kHz\"].",
        }
    );

    private static readonly QuantityKey HilbertRipple = HilbertKeys.Add(ShapedKeys.Ripple);

    private static readonly IntegerKey Taps = HilbertKeys.Add(ShapedKeys.Taps);

    private static readonly KeySet SlopeKeys = new();

    private static readonly QuantityKey SlopeEdge = SlopeKeys.Add(
        new QuantityKey("passband", Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz)
        {
            Help = "The edge up to which the gain follows 2 pi f / sample_rate.",
            Details = "It may be half the sample rate.",
            HintIfMissing = "It is the highest frequency to differentiate, like passband = \"4 kHz\".",
        }
    );

    private static readonly QuantityKey SlopeRipple = SlopeKeys.Add(
        ShapedKeys.Ripple with
        {
            Help = "The most that the gain may vary against the ideal one, such as \"0.1 dB\".",
        }
    );

    public static FilterKind Hilbert { get; } =
        ShapedKeys.KindOf(
            HilbertFilter.Name,
            new("Hilbert transformers", "shaped.md#hilbert-transformers", HilbertKeys),
            ReadHilbert
        );

    public static FilterKind Slope { get; } =
        ShapedKeys.KindOf(
            Differentiator.Name,
            new("Differentiators", "shaped.md#differentiators", new([.. SlopeKeys, Taps])),
            ReadDifferentiator
        );

    private static HilbertFilter? ReadHilbert(FilterTable filter)
    {
        filter.Require(HilbertBand);
        ImmutableArray<double>? edges = filter.Table.Read(HilbertBand);
        if (edges is { } given && FaultInPair(filter, given) is { } fault)
        {
            filter.Table.Reject(HilbertBand, fault);
        }

        (double? ripple, int? taps) = ReadSize(filter, HilbertRipple, edges?.LastOrDefault());
        if (filter.HasProblems || edges is not [double low, double high] || filter.SampleRate is not { } rate)
        {
            return null;
        }

        var band = ShapedBand.Pass(new FrequencyRange(low, high), gainDb: 0, ripple);
        var hilbert = new HilbertFilter(new ShapedLimits([band], rate), taps, filter.GainDb);
        WarnOfLength(filter, hilbert);
        return hilbert;
    }

    private static Differentiator? ReadDifferentiator(FilterTable filter)
    {
        filter.Require(SlopeEdge);
        double? edge = filter.Table.Read(SlopeEdge);
        if (edge is not null && ShapedKeys.FaultInEdge(filter, edge.Value) is { } fault)
        {
            filter.Table.Reject(SlopeEdge, fault);
        }

        (double? ripple, int? taps) = ReadSize(filter, SlopeRipple, edge);
        if (filter.HasProblems || edge is null || filter.SampleRate is not { } rate)
        {
            return null;
        }

        var differentiator = new Differentiator(
            Differentiator.LimitsUpTo(edge.Value, ripple, rate),
            taps,
            filter.GainDb
        );
        WarnOfLength(filter, differentiator);
        return differentiator;
    }

    private static void WarnOfLength(FilterTable filter, ShapedFilter shaped)
    {
        if (shaped.FindLengthWarning() is { } warning)
        {
            filter.Problems.Warn(filter.Table.OriginOf(Taps.Name), filter.Table.PathOf(Taps.Name), warning);
        }
    }

    private static string? FaultInPair(FilterTable filter, ImmutableArray<double> edges)
    {
        if (edges is not [double low, double high])
        {
            return $"this family has two edges. {HilbertBand.HintIfMissing}";
        }

        if (low <= 0 && filter.SampleRate is { } rate)
        {
            return "a Hilbert transformer has a null at 0 Hz, so its band must start above that. "
                + $"Raise the lower edge to {ShapedKeys.LowestEdge(rate)} or more. Halving it doubles the taps.";
        }

        return low * ShapedKeys.MinBandRatio >= high
            ? "the first edge must lie under the second. Write the lower one first."
            : ShapedKeys.FaultInEdge(filter, high) ?? ShapedKeys.FaultInEdge(filter, low);
    }

    private static (double? RippleDb, int? Taps) ReadSize(FilterTable filter, QuantityKey rippleKey, double? upperEdge)
    {
        TableReader table = filter.Table;
        if (!table.Has(Taps) && !table.Has(PrototypeReader.Order))
        {
            filter.Require(rippleKey, "Give ripple for the fewest taps that keep it, or taps for the least ripple.");
        }

        int? taps = table.Read(Taps);
        if (taps % 2 == 1 && upperEdge is not null && upperEdge == filter.SampleRate / 2)
        {
            table.Reject(
                Taps,
                "antisymmetric taps of odd length have a null at half the sample rate, which this passband reaches. "
                    + Invariant($"Use an even number, such as {taps - 1}, or lower the edge.")
            );
        }

        return (table.Read(rippleKey), taps);
    }
}
