using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the key of a cascaded integrator-comb filter.</summary>
internal static class CicReader
{
    private static readonly KeySet Keys = new();

    private static readonly IntegerKey Order = Keys.Add(
        new IntegerKey("order", 1, CicFilter.MaxOrder)
        {
            Help = "The number of integrators, and of combs. The filter also needs decimate or interpolate.",
            HintIfMissing = "It is the number of integrators, like order = 4.",
        }
    );

    public static FilterKind Kind { get; } =
        FilterKind.Of([new(CicFilter.Name)], new("CIC filters", "rates.md#cic-filters", Keys), (filter, _) =>
            Read(filter)
        ) with
        {
            NeedsSampleRate = true,
            Advice =
            [
                .. MaskKeys.All.Select(key =>
                    (
                        key,
                        "a CIC filter has only an order and a factor. Remove this key, "
                            + "or use family resampler, which meets a mask and takes a CIC filter where that is cheap."
                    )
                ),
            ],
        };

    private static CicFilter? Read(FilterTable filter)
    {
        filter.Require(Order);
        if (filter.Table.Has(BandKeys.BandKey))
        {
            filter.Table.Reject(BandKeys.BandKey, "a CIC filter is always a low-pass. Remove this key.");
        }

        int? order = filter.Table.Read(Order);
        int? factor = ReadFactor(filter);
        return (order, factor, filter.SampleRate) is (int count, int length, double sampleRate)
            ? new(count, length, sampleRate, filter.GainDb)
            : null;
    }

    private static int? ReadFactor(FilterTable filter)
    {
        TableReader table = filter.Table;
        switch (RateKeys.Read(table))
        {
            case { Up: > 1, Down: > 1 }:
                table.Reject(
                    RateKeys.Interpolate,
                    "a CIC filter either decimates or interpolates. Remove one of the two keys, "
                        + "or write a [[filter]] for each, with the interpolator first."
                );
                return null;
            case { Changes: true } rate:
                return rate.Up * rate.Down;
            case RateChange when RateKeys.All.FirstOrDefault(table.Has) is { } one:
                table.Reject(one, "a CIC filter changes the rate by at least 2. Raise this factor.");
                return null;
            case RateChange:
                filter.Require(
                    RateKeys.Decimate,
                    "A CIC filter changes the rate, so add decimate or interpolate, like decimate = 16."
                );
                return null;
            default:
                return null;
        }
    }
}
