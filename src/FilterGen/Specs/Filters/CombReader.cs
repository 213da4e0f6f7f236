using FilterGen.Design.Combs;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys of a comb.</summary>
internal static class CombReader
{
    // A fundamental that is written to six digits still names its period.
    private const double PeriodTolerance = 5e-6;

    // The limits of the bandwidth, as shares of the fundamental.
    private const double MinWidthShare = 1e-5;
    private const double MaxWidthShare = 0.99;

    private static readonly KeySet Keys = new();

    private static readonly ChoiceKey<bool?> IsNotch = Keys.Add(
        new ChoiceKey<bool?>("band", [new("notch", true, ["bandstop"]), new("peak", false, ["peaking"])])
        {
            Help = "notch removes the fundamental, its harmonics and DC; peak keeps only those.",
            Default = true,
        }
    );

    private static readonly QuantityKey Cutoff = Keys.Add(
        new QuantityKey("cutoff", Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz)
        {
            Help = "The fundamental.",
            Details = Invariant(
                $"The sample rate must be a whole number of times that, from 2 to {CombFilter.MaxPeriod}."
            ),
            HintIfMissing = "It is the fundamental, like cutoff = \"50 Hz\".",
        }
    );

    private static readonly QuantityKey Bandwidth = Keys.Add(
        new QuantityKey("bandwidth", Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz)
        {
            Help = "The width of each notch or peak, between its half-power points.",
            Details = Invariant($"It is from {MinWidthShare:0.#####} to {MaxWidthShare} times the fundamental."),
            HintIfMissing = "It is the width of each notch or peak, like bandwidth = \"1 Hz\".",
        }
    );

    public static FilterKind Kind { get; } =
        FilterKind.Of([new(CombFilter.Name)], new("Combs", "combs.md#combs", Keys), (filter, _) => Read(filter)) with
        {
            NeedsSampleRate = true,
        };

    private static CombFilter? Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        filter.Require(Cutoff);
        filter.Require(Bandwidth);
        bool isNotch = table.ReadOrDefault(IsNotch);
        double? cutoff = table.Read(Cutoff);
        double? bandwidth = table.Read(Bandwidth);
        if (cutoff is not { } fundamentalHz || filter.SampleRate is not { } sampleRate)
        {
            return null;
        }

        if (PeriodFault(fundamentalHz, sampleRate) is { } periodFault)
        {
            table.Reject(Cutoff, periodFault);
            return null;
        }

        if (bandwidth is not { } widthHz)
        {
            return null;
        }

        if (WidthFault(widthHz, fundamentalHz) is { } widthFault)
        {
            table.Reject(Bandwidth, widthFault);
            return null;
        }

        return new(isNotch, (int)Math.Round(sampleRate / fundamentalHz), widthHz, sampleRate, filter.GainDb);
    }

    /// <summary>Why a fundamental is refused; null if it is not.</summary>
    private static string? PeriodFault(double fundamentalHz, double sampleRate)
    {
        double period = sampleRate / fundamentalHz;
        double whole = Math.Round(period);
        if (whole > CombFilter.MaxPeriod)
        {
            return $"this needs a delay line of {Quantity.Rounded(period, 6)} samples, "
                + Invariant($"and the most is {CombFilter.MaxPeriod}. Raise the cutoff, or lower sample_rate.");
        }

        if (period < 2 * (1 - PeriodTolerance))
        {
            return $"the fundamental may be at most half the sample rate, {Quantity.Hertz(sampleRate / 2)}. Lower it.";
        }

        if (Math.Abs(period - whole) <= PeriodTolerance * whole)
        {
            return null;
        }

        string nearCutoff = Quantity.Rounded(sampleRate / whole, 9);
        string nearRate = Quantity.Rounded(fundamentalHz * whole, 9);
        return "a comb's fundamental must go a whole number of times into the sample rate, "
            + $"not {Quantity.Rounded(period, 8)}. "
            + $"Write cutoff = {nearCutoff} or sample_rate = {nearRate}, or use a chain of biquad notches.";
    }

    /// <summary>Why a bandwidth is refused; null if it is not.</summary>
    private static string? WidthFault(double widthHz, double fundamentalHz)
    {
        double minHz = MinWidthShare * fundamentalHz;
        double maxHz = MaxWidthShare * fundamentalHz;
        bool isInRange = widthHz >= minHz * (1 - PeriodTolerance) && widthHz <= maxHz * (1 + PeriodTolerance);
        return isInRange
            ? null
            : $"the teeth of this comb are {Quantity.Hertz(fundamentalHz)} apart. "
                + $"Give a bandwidth from {Quantity.Hertz(minHz)} to {Quantity.Hertz(maxHz)}.";
    }
}
