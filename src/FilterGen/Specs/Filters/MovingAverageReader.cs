using FilterGen.Design.Combs;
using FilterGen.Keys;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the key of a moving average.</summary>
internal static class MovingAverageReader
{
    private static readonly KeySet Keys = new();

    private static readonly IntegerKey Taps = Keys.Add(
        new IntegerKey("taps", 2, MovingAverage.MaxLength)
        {
            Help = "How many samples are averaged.",
            HintIfMissing = "It is the number of samples to average, like taps = 16.",
        }
    );

    public static FilterKind Kind { get; } =
        FilterKind.Of(
            [new(MovingAverage.Name)],
            new("Moving averages", "combs.md#moving-averages", Keys),
            (filter, _) => Read(filter)
        ) with
        {
            NeedsSampleRate = true,
        };

    private static MovingAverage? Read(FilterTable filter)
    {
        filter.Require(Taps);
        if (filter.Table.Has(BandKeys.BandKey))
        {
            filter.Table.Reject(BandKeys.BandKey, "a moving average is always a low-pass. Remove this key.");
        }

        return filter.Table.Read(Taps) is { } length && filter.SampleRate is { } sampleRate
            ? new(length, sampleRate, filter.GainDb)
            : null;
    }
}
