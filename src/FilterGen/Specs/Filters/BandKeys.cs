using FilterGen.Design.Masks;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;
using static FilterGen.Keys.MaskKeys;

namespace FilterGen.Specs.Filters;

/// <summary>Reads the keys of [filter] that place its bands, and checks them against each other.</summary>
internal static class BandKeys
{
    // Edges that are closer than these ratios count as equal.
    private const double MinBandRatio = 1 + 1e-9;
    public const double MinTransitionRatio = 1 + 1e-8;

    // In the distance between the keys given and a way of sizing, a surplus key counts for more than a missing one.
    private const int MissingKeyWeight = 2;
    private const int SurplusKeyWeight = 3;

    public static ChoiceKey<Band?> BandKey { get; } =
        new(
            "band",
            Choices
                .Of<Band>()
                .WithAliases(Band.Lowpass, "low-pass")
                .WithAliases(Band.Highpass, "high-pass")
                .WithAliases(Band.Bandpass, "band-pass")
                .WithAliases(Band.Bandstop, "band-stop")
        )
        {
            Help = "What the filter passes.",
            Default = Band.Lowpass,
        };

    public static QuantitiesKey Cutoff { get; } = Edges("cutoff", "The half-power point.");

    /// <summary>The keys that size a filter, beside its order or its length.</summary>
    public static ImmutableArray<Key> Sizing { get; } = [Passband, Stopband, Cutoff, Ripple, Attenuation];

    public static BandSettings Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        Band? band = table.Has(BandKey) ? table.Read(BandKey) : BandKey.Default;
        var settings = new BandSettings(
            band,
            table.Read(Ripple),
            table.Read(Attenuation),
            ReadEdges(filter, Passband, band),
            ReadEdges(filter, Stopband, band),
            ReadEdges(filter, Cutoff, band)
        );
        CheckLosses(table, settings.Ripple, settings.Attenuation);
        CheckTransitions(table, settings);
        return settings;
    }

    /// <summary>Where a band's stopband lies, seen from its passband.</summary>
    public static string StopbandPlace(Band band) =>
        band switch
        {
            Band.Lowpass => "above",
            Band.Highpass => "below",
            Band.Bandpass => "outside",
            Band.Bandstop => "inside",
        };

    /// <summary>Finds the way of sizing nearest to the keys given, and names what it lacks or does not use.</summary>
    /// <param name="table">The table.</param>
    /// <param name="size">The key for the order or the length.</param>
    /// <param name="ways">Every set of keys that sizes the filter. Of equally near ones, the first is taken.</param>
    /// <param name="remedy">Those sets in words.</param>
    public static void RequireOneOf(TableReader table, Key size, IEnumerable<Key[]> ways, string remedy)
    {
        Key[] given = [.. Sizing.Prepend(size).Where(table.Has)];
        int Distance(Key[] way) =>
            (MissingKeyWeight * way.Except(given).Count()) + (SurplusKeyWeight * given.Except(way).Count());

        Key[] nearest = ways.OrderBy(Distance).First();
        foreach (Key key in nearest.Except(given))
        {
            table.RejectMissing(key, remedy);
        }

        string used = UserText.List(given.Intersect(nearest).Names(), "and");
        foreach (Key key in given.Except(nearest))
        {
            table.Reject(key, $"this key has no effect beside {used}; remove it. {remedy}");
        }
    }

    /// <summary>The edges of a band; null if they are absent or wrong, or the band is.</summary>
    public static ImmutableArray<double>? ReadEdges(FilterTable filter, QuantitiesKey key, Band? band)
    {
        if (filter.Table.Read(key) is not { } edges || band is null)
        {
            return null;
        }

        if (FaultInEdges(filter, edges, band.Value) is { } fault)
        {
            filter.Table.Reject(key, fault);
            return null;
        }

        return edges;
    }

    private static string? FaultInEdges(FilterTable filter, ImmutableArray<double> edges, Band band)
    {
        if (edges.Length != band.EdgeCount())
        {
            return band.EdgeCount() == 2
                ? $"a {band.Title()} filter has two edges. Write a pair, like [\"300 Hz\", \"3 kHz\"]."
                : $"a {band.Title()} filter has one edge. Write one frequency, or set band to bandpass or bandstop.";
        }

        if (edges is [double low, double high] && low * MinBandRatio >= high)
        {
            return "the first edge must lie under the second. Write the lower one first.";
        }

        return filter.BeyondNyquist("edge", edges[^1]);
    }

    public static void CheckLosses(TableReader table, double? rippleDb, double? attenuationDb)
    {
        if (rippleDb is { } ripple && attenuationDb is { } attenuation && attenuation <= ripple)
        {
            table.Reject(
                Attenuation,
                $"the attenuation, {Quantity.Decibels(attenuation)}, must exceed the ripple, "
                    + $"{Quantity.Decibels(ripple)}. Raise attenuation or lower ripple."
            );
        }
    }

    private static void CheckTransitions(TableReader table, BandSettings settings)
    {
        if (settings is not { Band: { } band, Passband: { } pass, Stopband: { } stop })
        {
            return;
        }

        ImmutableArray<double> inner = band.IsInverted() ? stop : pass;
        ImmutableArray<double> outer = band.IsInverted() ? pass : stop;
        bool lacksUpperGap = inner[^1] * MinTransitionRatio >= outer[^1];
        bool lacksLowerGap = inner.Length == 2 && outer[0] * MinTransitionRatio >= inner[0];
        if (lacksUpperGap || lacksLowerGap)
        {
            string passband = UserText.List([.. pass.Select(Quantity.Hertz)], "to");
            table.Reject(
                Stopband,
                $"in a {band.Title()} filter the stopband lies {StopbandPlace(band)} the passband "
                    + $"({passband}), with a gap between them. Move the edges, or change band."
            );
        }
    }
}
