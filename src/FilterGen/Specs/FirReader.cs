using FilterGen.Design.Masks;
using FilterGen.Design.Taps;
using FilterGen.Keys;

namespace FilterGen.Specs;

/// <summary>Reads a filter of an FIR family.</summary>
internal static class FirReader
{
    private static readonly string[][] Losses =
    [
        [],
        ["ripple"],
        ["attenuation"],
        ["ripple", "attenuation"],
    ];

    private static readonly string[][] Ways =
    [
        [.. SharedKeys.OfMask],
        .. Losses.Select(losses => (string[])["taps", "passband", "stopband", .. losses]),
        .. Losses.Select(losses => (string[])["taps", "cutoff", .. losses]),
        ["taps", "passband", "ripple"],
        ["taps", "passband", "ripple", "attenuation"],
    ];

    public static FirFilter? Read(FilterTable filter, FirMethod method)
    {
        var keys = new BandKeys(filter.Table, filter.SampleRate);
        int? taps = filter.Table.Integer("taps", 2, FirSizing.MaxTaps);
        if (taps % 2 == 0 && keys.Band is { } known && known.IsInverted())
        {
            filter.Table.Reject(
                "taps",
                "symmetric taps of even length have a null at half the sample rate, "
                    + Invariant($"which a {known.Title()} filter must pass. Use an odd number, such as {taps + 1}.")
            );
        }

        if (filter.AllKeysKnown && !filter.Table.Has("order"))
        {
            keys.RequireOneOf(
                "taps",
                Ways,
                $"Size {method.Key} by passband, stopband, ripple and attenuation; "
                    + "or by taps, passband and stopband; or by taps and cutoff; or by taps, passband and ripple."
            );
        }

        if (filter.Problems.Count > 0)
        {
            return null;
        }

        Band band = keys.Band!.Value;
        FirSizing sizing = keys switch
        {
            { Mask: { } mask } => new FirMaskSizing(mask, taps),
            { Passband: { } pass, Stopband: { } stop } => new FirEdgeSizing(
                band,
                taps!.Value,
                pass,
                stop,
                keys.Ripple,
                keys.Attenuation
            ),
            _ => new FirCornerSizing(
                band,
                taps!.Value,
                (keys.Cutoff ?? keys.Passband)!.Value,
                keys.Cutoff is not null,
                keys.Ripple,
                keys.Attenuation
            ),
        };
        return new FirFilter(method, sizing, filter.SampleRate!.Value, filter.GainDb);
    }
}
