using FilterGen.BackEnds.Common;
using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Taps;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;

namespace FilterGen.Specs;

/// <summary>Reads how a filter of no finite order is to be built.</summary>
internal static class IrrationalReader
{
    public static ImmutableArray<string> Keys { get; } = ["taps", "fit", "tolerance"];

    /// <param name="filter">The table.</param>
    /// <param name="model">Null where its own keys have faults.</param>
    public static IrrationalFilter? Read(FilterTable filter, IrrationalModel? model)
    {
        TableReader table = filter.Table;
        var options = new IrrationalOptions(
            filter.SampleRate,
            filter.GainDb,
            table.Integer("taps", 1, FirSizing.MaxTaps),
            ReadBand(filter),
            table.Measure("tolerance", Unit.Decibel, SharedKeys.MinToleranceDb, SharedKeys.MaxToleranceDb)
        );
        if (table.Has("taps") && table.Has("fit"))
        {
            table.Reject("taps", "taps truncates the filter and fit approximates it, so give only one of them.");
        }
        else if (table.Has("taps") || (table.Has("fit") && model is Operator))
        {
            filter.Require(
                "sample_rate",
                $"With {(table.Has("taps") ? "taps" : "fit")} the filter is digital, so add it, "
                    + "like sample_rate = \"48 kHz\"."
            );
        }

        if (model is not (null or FractionalSection))
        {
            table.RejectUnused(
                "band",
                isUsed: false,
                $"the filter has one to pass, as with family {FractionalSection.Name}"
            );
        }

        return model is null || filter.Problems.Count > 0 ? null : new(model, options);
    }

    /// <summary>
    /// The filter once its targets are known, whose tightest tolerance stands in where it has none; and its warnings.
    /// </summary>
    public static IrrationalFilter Completed(
        IrrationalFilter filter,
        ImmutableArray<TargetRequest> targets,
        TableReader table,
        Problems problems
    )
    {
        double? tightest = targets
            .Select(request => request.RoundingToleranceDb)
            .OfType<double>()
            .Min(db => (double?)Math.Clamp(db, SharedKeys.MinToleranceDb, SharedKeys.MaxToleranceDb));
        filter = new(filter.Model, filter.Options with { TargetToleranceDb = tightest });
        void Warn(string key, string message) =>
            problems.Warn(table.OriginOf(key).Describe(table.PathOf(key), message));
        if (filter.IsSilent)
        {
            Warn(
                "load",
                "the voltage across a short is 0, so the transfer is too. "
                    + "For the current in it, set quantity = \"current\"."
            );
        }
        else if (filter.FindStability(filter.Design()) is { Kind: not StabilityKind.Stable } stability)
        {
            Warn(filter.Model is Operator ? "factors" : "family", $"this filter is {filter.Verdict(stability)}.");
        }

        return filter;
    }

    private static FrequencyRange? ReadBand(FilterTable filter)
    {
        ImmutableArray<double>? ends = filter.Table.Measures("fit", Unit.Hertz, 0, SharedKeys.HighestHz);
        string? fault = ends switch
        {
            null => null,
            not [_, _] => "this is the band to follow. Write a pair, like [\"20 Hz\", \"5 kHz\"].",
            [var low, var high] when low * 1.001 >= high || high < SharedKeys.LowestHz =>
                "the first frequency must lie under the second. Write the lower one first.",
            [> 0 and var low, var high] when high > 1e12 * low =>
                "the band spans over twelve decades. Raise its lower end, or write 0 for that.",
            [_, var high] when high > filter.SampleRate / 2 =>
                $"the band ends at {Quantity.Hertz(high)}, above half the sample rate, "
                    + $"{Quantity.Hertz(filter.SampleRate!.Value / 2)}. Lower it, or raise sample_rate.",
            _ => null,
        };
        if (fault is not null)
        {
            filter.Table.Reject("fit", fault);
        }

        return fault is null && ends is [var first, var second] ? new(first, second) : null;
    }
}
