using FilterGen.Design.Requests;
using FilterGen.Keys;
using FilterGen.Numerics;

namespace FilterGen.Specs.Filters;

/// <summary>What the readers of Hilbert transformers, differentiators and multiband filters share.</summary>
internal static class ShapedKeys
{
    /// <summary>Edges that are closer than this ratio count as equal.</summary>
    public const double MinBandRatio = 1 + 1e-6;

    // The exchange works on cos(2 pi f), which cannot tell lower frequencies apart.
    private const double MinEdgeShare = 1e-5;

    public static QuantityKey Ripple { get; } = MaskKeys.Ripple with { Min = 1e-6, Max = 20 };

    public static IntegerKey Taps { get; } = FirReader.Taps with { DefaultHelp = "the fewest that meet the limits" };

    public static FilterKind KindOf(string family, KeyGroup keys, Func<FilterTable, FilterRequest?> read)
    {
        FilterRequest? Read(FilterTable filter, string _)
        {
            if (filter.Table.Has(BandKeys.BandKey))
            {
                filter.Table.Reject(BandKeys.BandKey, $"this key has no effect with family {family}. Remove it.");
            }

            return read(filter);
        }

        return FilterKind.Of([new(family)], keys, Read) with
        {
            NeedsSampleRate = true,
            Advice = FirReader.Kind.Advice,
        };
    }

    /// <summary>The lowest edge other than 0 Hz, in words.</summary>
    public static string LowestEdge(double rateHz) => Quantity.Hertz(MinEdgeShare * rateHz);

    /// <summary>What is wrong with an edge that is not 0 Hz; null if nothing is.</summary>
    public static string? FaultInEdge(FilterTable filter, double hertz)
    {
        if (filter.SampleRate is not { } rate)
        {
            return null;
        }

        if (hertz > rate / 2)
        {
            return $"the edge at {Quantity.Hertz(hertz)} lies above half the sample rate, {Quantity.Hertz(rate / 2)}. "
                + "Lower it, or raise sample_rate.";
        }

        return hertz < MinEdgeShare * rate
            ? $"the edge at {Quantity.Hertz(hertz)} is too low for an FIR filter at this sample rate. "
                + $"Raise it to {LowestEdge(rate)} or more, or lower sample_rate."
            : null;
    }
}
