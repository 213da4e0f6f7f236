using FilterGen.Design.Equalisers;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs;

/// <summary>Reads an equaliser section.</summary>
internal static class BiquadReader
{
    private static readonly Dictionary<string, string> Aliases = new()
    {
        ["bandstop"] = "notch",
        ["peaking"] = "peak",
        ["bell"] = "peak",
    };

    public static ImmutableArray<string> Keys { get; } = ["cutoff", "q", "boost"];

    public static Biquad? Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        BiquadKind? kind = table.Has("band") ? table.Choice<BiquadKind>("band", Aliases) : BiquadKind.Lowpass;
        filter.Require(
            "cutoff",
            "It is the natural frequency: the corner of a shelf, or the centre of a peak or a notch."
        );
        double? cutoff = table.Measure("cutoff", Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz);
        double? q = table.Measure("q", Unit.Plain, 1e-3, 1e6),
            boost = table.Measure("boost", Unit.Decibel, -120, 120);
        if (cutoff is { } hertz && BandKeys.BeyondNyquist("cutoff", hertz, filter.SampleRate) is { } fault)
        {
            table.Reject("cutoff", fault);
        }

        if (kind is { } known && Biquad.HasBoost(known))
        {
            filter.Require(
                "boost",
                "Give the gain of the peak or the shelf, like boost = \"6 dB\"; a negative one cuts."
            );
        }
        else if (kind is not null)
        {
            table.RejectUnused("boost", isUsed: false, "band is peak, lowshelf or highshelf");
        }

        return filter.Problems.Count > 0
            ? null
            : new Biquad(
                kind!.Value,
                cutoff!.Value,
                q ?? Math.Sqrt(0.5),
                boost ?? 0,
                filter.SampleRate!.Value,
                filter.GainDb
            );
    }
}
