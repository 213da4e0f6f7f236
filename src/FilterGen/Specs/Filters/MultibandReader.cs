using FilterGen.Design.Masks;
using FilterGen.Design.Shaped;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys of a multiband filter.</summary>
internal static class MultibandReader
{
    private const string Example =
        "[{ from = 0, to = \"1 kHz\", ripple = 0.1 }, { from = \"2 kHz\", to = \"4 kHz\", attenuation = 60 }]";

    // The tightest limit may lie this far under the highest passband.
    private const double MaxRangeDb = 160;

    private static readonly KeySet BandKeySet = new();

    private static readonly QuantityKey From = BandKeySet.Add(
        new QuantityKey("from", Unit.Hertz, 0, SharedKeys.HighestHz)
        {
            Help = "The band's lower edge, which may be 0.",
            HintIfMissing = "Each band has from and to, and either ripple or attenuation.",
        }
    );

    private static readonly QuantityKey To = BandKeySet.Add(
        new QuantityKey("to", Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz)
        {
            Help = "The band's upper edge, which may be half the sample rate.",
            HintIfMissing = From.HintIfMissing,
        }
    );

    private static readonly QuantityKey Gain = BandKeySet.Add(
        new QuantityKey("gain", Unit.Decibel, -120, 120) { Help = "A passband's gain, in dB.", Default = 0 }
    );

    private static readonly QuantityKey Ripple = BandKeySet.Add(
        ShapedKeys.Ripple with
        {
            Help = "Makes it a passband: the most that it may vary, or be from its gain, such as \"0.5 dB\".",
        }
    );

    private static readonly QuantityKey Attenuation = BandKeySet.Add(
        MaskKeys.Attenuation with
        {
            Help = "Makes it a stopband: the least loss from 0 dB, such as \"60 dB\".",
            Details = null,
            Max = MaxRangeDb,
        }
    );

    private static readonly KeySet Keys = new();

    private static readonly TablesKey Bands = Keys.Add(
        new TablesKey("bands", BandKeySet, MaxCount: 32, Example)
        {
            Help = "The passbands and stopbands, in ascending order.",
            HintIfMissing = $"It lists the passbands and stopbands, like bands = {Example}.",
        }
    );

    private static readonly IntegerKey Taps = Keys.Add(ShapedKeys.Taps);

    public static FilterKind Kind { get; } =
        ShapedKeys.KindOf(
            MultibandFilter.Name,
            new("Multiband filters", "shaped.md#multiband-filters", Keys),
            Read
        ) with
        {
            TelltaleKey = Bands,
        };

    private static MultibandFilter? Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        filter.Require(Bands);
        int? taps = table.Read(Taps);
        if (ReadBands(filter) is not { } bands || filter.SampleRate is not { } rate)
        {
            return null;
        }

        var limits = new ShapedLimits(bands, rate);
        if (FaultInLevels(limits) is { } fault)
        {
            table.Reject(Bands, fault);
        }

        if (taps % 2 == 0 && MultibandFilter.PassesNyquist(limits))
        {
            table.Reject(
                Taps,
                "symmetric taps of even length have a null at half the sample rate, which the last band must pass. "
                    + Invariant($"Use an odd number, such as {taps + 1}.")
            );
        }

        return filter.HasProblems ? null : new(limits, taps, filter.GainDb);
    }

    /// <summary>Null unless every band is sound.</summary>
    private static ImmutableArray<ShapedBand>? ReadBands(FilterTable filter)
    {
        if (filter.Table.Read(Bands) is not { } tables)
        {
            return null;
        }

        int problemsBefore = filter.Problems.Count;
        if (tables.Length < 2 || tables.Length > Bands.MaxCount)
        {
            filter.Table.Reject(
                Bands,
                Invariant($"this takes from 2 to {Bands.MaxCount} bands. Write it like {Example}.")
            );
        }

        ShapedBand?[] bands = [.. tables.Take(Bands.MaxCount).Select(band => ReadBand(filter, band))];
        for (int i = 1; i < bands.Length; i++)
        {
            if (bands[i - 1] is { } below && bands[i] is { } above && FaultInOrder(below, above) is { } fault)
            {
                tables[i].Reject(From, fault);
            }
        }

        return filter.Problems.Count > problemsBefore ? null : [.. bands.OfType<ShapedBand>()];
    }

    private static ShapedBand? ReadBand(FilterTable filter, TableReader table)
    {
        int problemsBefore = filter.Problems.Count;
        table.RejectUnknown(BandKeySet.Names);

        // A key that is missing beside an unknown one is misspelt, and has just been reported.
        if (filter.Problems.Count == problemsBefore)
        {
            table.Require(From);
            table.Require(To);
            RequireOneKind(table);
        }

        FrequencyRange? range = ReadRange(filter, table);
        double gainDb = table.ReadOrDefault(Gain);
        double? rippleDb = table.Read(Ripple);
        double? attenuationDb = table.Read(Attenuation);
        if (filter.Problems.Count > problemsBefore || range is not { } known)
        {
            return null;
        }

        return attenuationDb is { } loss ? ShapedBand.Stop(known, loss) : ShapedBand.Pass(known, gainDb, rippleDb);
    }

    private static void RequireOneKind(TableReader table)
    {
        if (!table.Has(Attenuation) && !table.Has(Ripple))
        {
            table.RejectMissing(Ripple, "A passband has ripple and may have gain; a stopband has only attenuation.");
        }

        foreach (Key key in new[] { Gain, Ripple }.Where(key => table.Has(key) && table.Has(Attenuation)))
        {
            table.Reject(key, "attenuation makes this a stopband, and this key is a passband's. Remove one of them.");
        }
    }

    private static FrequencyRange? ReadRange(FilterTable filter, TableReader table)
    {
        (double? from, double? to) = (table.Read(From), table.Read(To));
        if (from is not { } low || to is not { } high)
        {
            return null;
        }

        if (low * ShapedKeys.MinBandRatio >= high)
        {
            table.Reject(To, $"this edge must lie above from, {Quantity.Hertz(low)}. Raise it, or swap the two.");
        }
        else if (ShapedKeys.FaultInEdge(filter, high) is { } upperFault)
        {
            table.Reject(To, upperFault);
        }
        else if (low > 0 && ShapedKeys.FaultInEdge(filter, low) is { } lowerFault)
        {
            table.Reject(From, lowerFault);
        }

        return new(low, high);
    }

    private static string? FaultInOrder(ShapedBand below, ShapedBand above)
    {
        string end = Quantity.Hertz(below.Range.High);
        if (above.Range.Low < below.Range.High)
        {
            return $"the band before this one ends at {end}. List the bands in ascending order, with no overlap.";
        }

        bool isLevel = below.IsPassband == above.IsPassband && (!below.IsPassband || below.LevelDb == above.LevelDb);
        return !isLevel && above.Range.Low <= below.Range.High * ShapedKeys.MinBandRatio
            ? $"no filter can jump from one gain to another at {end}. Leave a gap between the two bands."
            : null;
    }

    private static string? FaultInLevels(ShapedLimits limits)
    {
        if (limits.Passbands.MaxBy(band => band.LevelDb) is not { } highest)
        {
            return "no band passes anything. Give one a ripple in place of its attenuation.";
        }

        if (limits.Bands.All(band => band.LevelDb >= highest.LevelDb))
        {
            return "a plain gain meets all these bands. Add a band that lies under another, such as a stopband.";
        }

        double rangeDb = highest.LevelDb - limits.Bands.Min(band => band.DeviationDb);
        return rangeDb > MaxRangeDb
            ? $"the tightest band allows an error {Quantity.Decibels(rangeDb)} under the highest gain, and at most "
                + $"{Quantity.Decibels(MaxRangeDb)} can be computed. Relax that band, or lower that gain."
            : null;
    }
}
