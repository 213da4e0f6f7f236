using System.Diagnostics;
using FilterGen.Design.Masks;
using FilterGen.Design.Taps;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using static FilterGen.Keys.MaskKeys;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys of the FIR families.</summary>
internal static class FirReader
{
    private static readonly Dictionary<string, ImmutableArray<string>> Aliases = new()
    {
        ["equiripple"] = ["remez", "firpm", "parks-mcclellan"],
        ["least-squares"] = ["firls"],
    };

    private static readonly KeySet Keys = new([BandKeys.BandKey, .. BandKeys.Sizing]);

    public static IntegerKey Taps { get; } =
        Keys.Add(
            new IntegerKey("taps", 2, FirSizing.MaxTaps)
            {
                Help = "The length of the FIR filter.",
                DefaultHelp = "the fewest that meet the mask",
            }
        );

    private static readonly Key[][] OptionalLosses =
    [
        [],
        [Ripple],
        [Attenuation],
        [Ripple, Attenuation],
    ];

    private static readonly Key[][] WaysOfSizing =
    [
        [.. MaskKeys.All],
        .. OptionalLosses.Select(losses => (Key[])[Taps, Passband, Stopband, .. losses]),
        .. OptionalLosses.Select(losses => (Key[])[Taps, BandKeys.Cutoff, .. losses]),
        [Taps, Passband, Ripple],
        [Taps, Passband, Ripple, Attenuation],
    ];

    public static FilterKind Kind { get; } =
        FilterKind.Of(
            [.. FirMethod.All.Select(method => new Word(method.Key, Aliases.GetValueOrDefault(method.Key, [])))],
            new("FIR families", "fir.md#fir", Keys),
            Read
        ) with
        {
            NeedsSampleRate = true,
            Advice =
            [
                (
                    PrototypeReader.Order,
                    "an FIR filter is sized by its number of taps, which is its order plus one. "
                        + "Write taps in place of this key."
                ),
            ],
        };

    private static FirFilter? Read(FilterTable filter, string family)
    {
        TableReader table = filter.Table;
        BandSettings bands = BandKeys.Read(filter);
        int? taps = table.Read(Taps);
        CheckParity(table, taps, bands.Band);

        // An order has been answered with advice to write taps, so taps is not reported as missing too.
        if (filter.ReportsMissingKeys && !table.Has(PrototypeReader.Order))
        {
            BandKeys.RequireOneOf(
                table,
                Taps,
                WaysOfSizing,
                $"Size {family} by passband, stopband, ripple and attenuation; "
                    + "or by taps, passband and stopband; or by taps and cutoff; or by taps, passband and ripple."
            );
        }

        if (filter.HasProblems || filter.SampleRate is not { } sampleRate)
        {
            return null;
        }

        FirMethod method = FirMethod.All.Single(known => known.Key == family);
        FirSizing sizing = bands.Mask is { } mask ? new FirMaskSizing(mask, taps) : SizeByLength(taps, bands);
        return new FirFilter(method, sizing, sampleRate, filter.GainDb);
    }

    private static void CheckParity(TableReader table, int? taps, Band? band)
    {
        if (taps % 2 == 0 && band is { } known && known.IsInverted())
        {
            table.Reject(
                Taps,
                "symmetric taps of even length have a null at half the sample rate, "
                    + Invariant($"which a {known.Title()} filter must pass. Use an odd number, such as {taps + 1}.")
            );
        }
    }

    private static FirSizing SizeByLength(int? taps, BandSettings bands)
    {
        if (taps is not { } length || bands.Band is not { } band || (bands.Cutoff ?? bands.Passband) is not { } corner)
        {
            throw new UnreachableException("Every way of sizing without a mask has a length and an edge.");
        }

        if (bands is { Passband: { } pass, Stopband: { } stop })
        {
            return new FirEdgeSizing(band, length, pass, stop, bands.Ripple, bands.Attenuation);
        }

        bool isHalfPower = bands.Cutoff is not null;
        return new FirCornerSizing(band, length, corner, isHalfPower, bands.Ripple, bands.Attenuation);
    }
}
