using FilterGen.BackEnds.Common;
using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Taps;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys that say how a filter of no finite order is to be built.</summary>
internal static class IrrationalReader
{
    // The ratio of a band's ends must lie between these, unless it starts at 0.
    private const double MinBandRatio = 1.001;
    private const double MaxBandRatio = 1e12;

    public static KeySet Keys { get; } = new();

    private static readonly IntegerKey Taps = Keys.Add(
        new IntegerKey("taps", 1, FirSizing.MaxTaps)
        {
            Help = "How many weights to keep, as an FIR filter.",
            Details = "See [Approximations](approximations.md).",
        }
    );

    private static readonly QuantitiesKey Fit = Keys.Add(
        new QuantitiesKey("fit", Unit.Hertz, 0, SharedKeys.HighestHz)
        {
            Help = "The band that a rational filter is to follow, such as [\"20 Hz\", \"5 kHz\"].",
            Details = "It may start at 0.",
            MaxCount = 2,
        }
    );

    private static readonly QuantityKey Tolerance = Keys.Add(SharedKeys.ApproximationTolerance);

    /// <summary>The kind of filter for one family that has no finite order.</summary>
    /// <param name="family">Its name.</param>
    /// <param name="keys">Its keys, which include <see cref="Keys"/>.</param>
    /// <param name="readModel">Reads the keys that are its own, and gives null if they have faults.</param>
    /// <param name="stabilityKey">The key at which a warning of instability points.</param>
    public static FilterKind KindOf(
        Word family,
        KeyGroup keys,
        Func<FilterTable, IrrationalModel?> readModel,
        string stabilityKey = "family"
    )
    {
        bool hasBand = keys.Keys.Names.Contains(BandKeys.BandKey.Name);
        return FilterKind.Of([family], keys, (filter, _) => Read(filter, readModel(filter), hasBand)) with
        {
            Advice =
            [
                (
                    PrototypeReader.Order,
                    "this filter has no finite order. To build it, give taps or fit in place of this key."
                ),
            ],
            Complete = (request, filter, targets) => Complete((IrrationalFilter)request, filter, targets, stabilityKey),
        };
    }

    private static IrrationalFilter? Read(FilterTable filter, IrrationalModel? model, bool hasBand)
    {
        TableReader table = filter.Table;
        var options = new IrrationalOptions(
            filter.SampleRate,
            filter.GainDb,
            table.Read(Taps),
            ReadFitBand(filter),
            table.Read(Tolerance)
        );
        CheckApproximation(filter, model);
        if (model is null)
        {
            return null;
        }

        table.RejectUnused(
            BandKeys.BandKey.Name,
            isUsed: hasBand,
            $"the filter has one to pass, as with family {FractionalSection.Name}"
        );
        return filter.HasProblems ? null : new(model, options);
    }

    private static void CheckApproximation(FilterTable filter, IrrationalModel? model)
    {
        TableReader table = filter.Table;
        if (table.Has(Taps) && table.Has(Fit))
        {
            table.Reject(Taps, "taps truncates the filter and fit approximates it, so give only one of them.");
        }
        else if (table.Has(Taps))
        {
            filter.RequireSampleRate(Taps.Name);
        }
        else if (table.Has(Fit) && model is Operator)
        {
            // A line or a section can be fitted as a circuit, but an operator has no analog form.
            filter.RequireSampleRate(Fit.Name);
        }
    }

    private static FrequencyRange? ReadFitBand(FilterTable filter)
    {
        if (filter.Table.Read(Fit) is not { } ends)
        {
            return null;
        }

        if (FaultInBand(ends, filter.SampleRate) is { } fault)
        {
            filter.Table.Reject(Fit, fault);
            return null;
        }

        return new(ends[0], ends[1]);
    }

    private static string? FaultInBand(ImmutableArray<double> ends, double? sampleRate)
    {
        if (ends is not [double low, double high])
        {
            return "this is the band to follow. Write a pair, like [\"20 Hz\", \"5 kHz\"].";
        }

        if (low * MinBandRatio >= high || high < SharedKeys.LowestHz)
        {
            return "the first frequency must lie under the second. Write the lower one first.";
        }

        if (low > 0 && high > MaxBandRatio * low)
        {
            return "the band spans over twelve decades. Raise its lower end, or write 0 for that.";
        }

        if (sampleRate is { } rate && high > rate / 2)
        {
            return $"the band ends at {Quantity.Hertz(high)}, above half the sample rate, "
                + $"{Quantity.Hertz(rate / 2)}. Lower it, or raise sample_rate.";
        }

        return null;
    }

    /// <summary>Adds the targets' tightest tolerance, which stands in where the filter has none, and warns.</summary>
    private static IrrationalFilter Complete(
        IrrationalFilter request,
        FilterTable filter,
        ImmutableArray<TargetRequest> targets,
        string stabilityKey
    )
    {
        double? tightest = targets
            .Select(target => target.RoundingToleranceDb)
            .OfType<double>()
            .Min(db => (double?)Math.Clamp(db, Tolerance.Min, Tolerance.Max));
        var completed = new IrrationalFilter(request.Model, request.Options with { TargetToleranceDb = tightest });
        if (completed.IsSilent)
        {
            Warn(
                filter,
                EndKeys.Load.Name,
                "the voltage across a short is 0, so the transfer is too. "
                    + "For the current in it, set quantity = \"current\"."
            );
        }
        else if (completed.FindStability(completed.Design()) is { Kind: not StabilityKind.Stable } stability)
        {
            Warn(filter, stabilityKey, $"this filter is {completed.Verdict(stability)}.");
        }

        return completed;
    }

    private static void Warn(FilterTable filter, string key, string message) =>
        filter.Problems.Warn(filter.Table.OriginOf(key), filter.Table.PathOf(key), message);
}
