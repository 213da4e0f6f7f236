using FilterGen.Design.Equalisers;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys of an equaliser section.</summary>
internal static class BiquadReader
{
    private const double MinQ = 1e-3;
    private const double MaxQ = 1e6;

    private static readonly KeySet Keys = new();

    private static readonly ChoiceKey<BiquadKind?> Shape = Keys.Add(
        new ChoiceKey<BiquadKind?>(
            "band",
            Choices
                .Of<BiquadKind>()
                .WithAliases(BiquadKind.Lowpass, "low-pass")
                .WithAliases(BiquadKind.Highpass, "high-pass")
                .WithAliases(BiquadKind.Bandpass, "band-pass")
                .WithAliases(BiquadKind.Notch, "bandstop")
                .WithAliases(BiquadKind.Allpass, "all-pass")
                .WithAliases(BiquadKind.Peak, "peaking", "bell")
                .WithAliases(BiquadKind.Lowshelf, "low-shelf")
                .WithAliases(BiquadKind.Highshelf, "high-shelf")
        )
        {
            Help = "The shape of the response. Only a biquad has notch, allpass, peak and the shelves.",
            Default = BiquadKind.Lowpass,
        }
    );

    private static readonly QuantityKey Cutoff = Keys.Add(
        new QuantityKey("cutoff", Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz)
        {
            Help = "The natural frequency.",
            Details = "That is a centre, or the middle of a shelf. It is the half-power point only at the default `q`.",
            HintIfMissing = "It is the natural frequency: the corner of a shelf, or the centre of a peak or a notch.",
        }
    );

    private static readonly QuantityKey Q = Keys.Add(
        new QuantityKey("q", Unit.Plain, MinQ, MaxQ) { Help = "The quality factor.", Default = Math.Sqrt(0.5) }
    );

    private static readonly QuantityKey Bandwidth = Keys.Add(
        new QuantityKey("bandwidth", Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz)
        {
            Help = "In place of q: the distance between the digital filter's half-power points.",
            Details = "A peak's is at half its boost in dB, and an all-pass's at a phase of 90 degrees.",
            Condition = "band is bandpass, notch, allpass or peak",
        }
    );

    private static readonly QuantityKey Boost = Keys.Add(
        new QuantityKey("boost", Unit.Decibel, -120, 120)
        {
            Help = "The gain of a peak or a shelf, in dB. A negative one cuts.",
            Condition = "band is peak, lowshelf or highshelf",
            HintIfMissing = "Give the gain of the peak or the shelf, like boost = \"6 dB\"; a negative one cuts.",
        }
    );

    public static FilterKind Kind { get; } =
        FilterKind.Of([new(Biquad.Name)], new("Equaliser sections", "fir.md#equaliser-sections", Keys), (filter, _) =>
            Read(filter)
        ) with
        {
            NeedsSampleRate = true,
            TelltaleKey = Q,
        };

    private static Biquad? Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        BiquadKind? shape = table.Has(Shape) ? table.Read(Shape) : Shape.Default;
        filter.Require(Cutoff);
        double? cutoff = table.Read(Cutoff);
        double q = table.ReadOrDefault(Q);
        double? bandwidth = table.Read(Bandwidth);
        double? boost = table.Read(Boost);
        if (cutoff is not null && filter.BeyondNyquist("cutoff", cutoff.Value) is { } fault)
        {
            table.Reject(Cutoff, fault);
        }

        if (shape is null)
        {
            return null;
        }

        bool hasBandwidth = Biquad.HasBandwidth(shape.Value);
        table.RejectUnless(Bandwidth, hasBandwidth);
        if (hasBandwidth && table.Has(Bandwidth) && table.Has(Q))
        {
            table.Reject(Bandwidth, "q and bandwidth each set the width, so give only one of them.");
        }

        bool hasBoost = Biquad.HasBoost(shape.Value);
        table.RejectUnless(Boost, hasBoost);
        if (hasBoost)
        {
            filter.Require(Boost);
        }

        if (filter.HasProblems || cutoff is null || filter.SampleRate is not { } sampleRate)
        {
            return null;
        }

        if (bandwidth is { } widthHz)
        {
            q = Biquad.QForBandwidth(cutoff.Value, widthHz, sampleRate);
            if ((filter.BeyondNyquist("bandwidth", widthHz) ?? OutOfReach(q)) is { } reason)
            {
                table.Reject(Bandwidth, reason);
                return null;
            }
        }

        return new Biquad(shape.Value, cutoff.Value, q, boost ?? 0, sampleRate, filter.GainDb);
    }

    /// <summary>Why a bandwidth that needs this Q is refused; null if it is not.</summary>
    private static string? OutOfReach(double q) =>
        q switch
        {
            < MinQ => Invariant($"at this cutoff that needs a q under {MinQ}. Give a narrower bandwidth."),
            > MaxQ => Invariant($"at this cutoff that needs a q over {MaxQ}. Give a wider bandwidth."),
            _ => null,
        };
}
