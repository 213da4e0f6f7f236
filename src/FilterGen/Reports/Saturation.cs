using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Reports;

/// <summary>What a build says of saturation. It serves every digital target, since they share the gain.</summary>
/// <param name="SafeGainDb">The gain that rules it out; null where no input saturates the output.</param>
/// <param name="Summary">
/// A plain statement, not a warning, since nearly every filter overshoots on some input. Null where none saturates.
/// </param>
/// <param name="Warning">
/// Null unless a plain full-scale sine saturates, by more than the passband's ripple explains.
/// </param>
internal sealed record Saturation(double? SafeGainDb, string? Summary, string? Warning)
{
    // A level nearer than this to 0 dB is 0 dB but for rounding.
    private const double NegligibleDb = 0.005;

    // A dip further than this under the peak is a feature of the response, not its ripple.
    private const double MaxRippleDb = 3;

    public static Saturation None { get; } = new(SafeGainDb: null, Summary: null, Warning: null);

    /// <summary>The saturation of the target that needs the lowest gain.</summary>
    public static Saturation Worst(IEnumerable<Saturation> targets) =>
        targets.Where(target => target.SafeGainDb is not null).MinBy(target => target.SafeGainDb) ?? None;

    /// <param name="design">The design of a datapath whose output can saturate.</param>
    /// <param name="peakGain">That datapath's gain for the worst-case input.</param>
    /// <param name="safeDb">The gain with which it could not.</param>
    /// <param name="mask">The filter's mask, if it has one.</param>
    public static Saturation Of(DigitalDesign design, double peakGain, double safeDb, Mask? mask)
    {
        string ratio = Quantity.Rounded(peakGain, peakGain < 1.01 ? 5 : 3);
        string summary =
            Invariant($"The worst-case input comes out {ratio} times as large, and saturates the output. ")
            + $"To rule that out, set {ChainText.GainSetting(design, safeDb)}, "
            + "or leave as much headroom in the input.";
        return new(safeDb, summary, WarningFor(design, mask));
    }

    private static string? WarningFor(DigitalDesign design, Mask? mask)
    {
        if (design.FindPeakDb() <= NegligibleDb || design.FindPeakDb() <= (mask?.RippleDb ?? RippleDb(design)))
        {
            return null;
        }

        double liftDb = Math.Round(design.FindPeakDb(), 2);

        // The gain that undoes it is rounded down to a tenth of a decibel. Adding zero turns -0 into 0.
        double undoingDb = (Math.Floor(Math.Round(10 * (design.GainDb - liftDb), 6)) / 10) + 0.0;
        return Invariant($"the design lifts a sine by up to {liftDb} dB, so a full-scale one saturates the output. ")
            + $"Set {ChainText.GainSetting(design, undoingDb)} to undo that, or leave as much headroom in the input.";
    }

    /// <summary>
    /// The depth from the peak to the lowest trough near it, if that lies under 0 dB. A boost has no such trough.
    /// </summary>
    private static double RippleDb(DigitalDesign design) =>
        ScalarSearch
            .Peaks(hertz => -design.At(hertz).MagnitudeDb, design.Grid)
            .Where(trough => trough.Value > NegligibleDb)
            .Select(trough => design.FindPeakDb() + trough.Value)
            .Where(depthDb => depthDb <= MaxRippleDb)
            .DefaultIfEmpty(0)
            .Max();
}
