using FilterGen.Design.Digital;
using FilterGen.Export.Rounding;
using FilterGen.Numerics;

namespace FilterGen.Export.Cmsis;

/// <summary>
/// Says how a kernel behaves with a table: its noise, what it does in silence, and what overflows it.
/// </summary>
internal static class KernelFindings
{
    // A larger error draws a warning. It is a share of full scale, so that it means the same for every type:
    // 16 LSB of Q15, or -66 dB.
    private const double MaxQuietShare = 1.0 / 2048;

    // Up to this gain, a kernel that saturates only clips the filter's overshoot.
    private const double MaxHarmlessGainDb = 1;

    /// <param name="table">What the kernel runs.</param>
    /// <param name="behaviour">What its simulation showed.</param>
    /// <param name="peakDb">The highest gain of the design.</param>
    public static IEnumerable<Finding> Describe(CmsisTable table, KernelBehaviour behaviour, double peakDb)
    {
        yield return DescribeNoise(table.Type, behaviour.Error);
        yield return DescribeSilence(table.Type, behaviour.LimitCycle);
        yield return DescribeOverflow(table, behaviour, peakDb);
        if (behaviour.Ringing.IsCutShort)
        {
            yield return new(
                Invariant($"this filter rings for longer than the {behaviour.Ringing.Samples} samples that were ")
                    + "simulated, so the figures above are rough. Lower the sample rate or the order.",
                IsWarning: true
            );
        }
    }

    private static Finding DescribeNoise(CmsisType type, KernelError error)
    {
        double share = error.Total / type.FullScale;
        string total = share > 0 ? $", together {Quantity.Rounded(20 * Math.Log10(share), 3)} dB of full scale" : "";
        string unit = type.IsFloat
            ? Invariant($" That is the LSB of {type.Sample.Bits}-bit samples, with the input at half of full scale.")
            : "";
        string figures =
            $"noise is {Quantity.Rounded(error.Noise, 3)} LSB rms and its offset "
            + $"{Quantity.Rounded(Math.Round(error.Offset, 2), 3)} LSB{total}.{unit}";
        return share <= MaxQuietShare
            ? new($"the kernel's {figures}")
            : new($"this kernel is very noisy here: its {figures} {type.Remedy}", IsWarning: true);
    }

    private static Finding DescribeSilence(CmsisType type, LimitCycle? limitCycle)
    {
        if (limitCycle is not { } cycle)
        {
            return new("after the input stops, the output settles to exactly 0.");
        }

        if (cycle is { Low: 0, High: 0 })
        {
            string ending = type.IsFloat ? "died away" : "settled to 0";
            return new($"after the input stops, the output {ending} in every trial.");
        }

        // Adding zero turns -0 into 0.
        double low = cycle.Low + 0.0;
        double high = cycle.High + 0.0;
        string fault =
            low == high ? Invariant($"stick at {low} LSB") : Invariant($"cycle between {low} and {high} LSB");
        string text = $"after the input stops, the output can {fault}.";
        return cycle.Peak <= MaxQuietShare * type.FullScale ? new(text) : new($"{text} {type.Remedy}", IsWarning: true);
    }

    private static Finding DescribeOverflow(CmsisTable table, KernelBehaviour behaviour, double peakDb)
    {
        CmsisType type = table.Type;

        // An FIR kernel truncates once, which cannot carry a value out of the range, even after a shift to the left.
        bool isFir = table.Linear is Fir;
        double errorLsb = isFir ? 0 : behaviour.Error.Largest;

        // The caller makes up for an FIR table's shift, so the word that fills first is the one after that.
        WorstCaseGain overallGain = isFir ? behaviour.Gain.Scaled(Math.ScaleB(1, table.Shift)) : behaviour.Gain;
        if (type.IsFloat || !overallGain.CanOverflow(type.Sample, errorLsb))
        {
            return new("full-scale input cannot overflow the kernel.");
        }

        bool overflowsInKernel = behaviour.Gain.CanOverflow(type.Sample, errorLsb);
        bool wraps = overflowsInKernel && type.Arithmetic == KernelArithmetic.Wrapping;
        double safeLevel = overallGain.SafeLevel(type.Sample, errorLsb);
        bool hasSafeLevel = safeLevel * type.FullScale >= 1;

        string place = overflowsInKernel ? "the kernel" : "the shift after the kernel";
        string effect = wraps ? "wraps" : "saturates";
        string remedy = hasSafeLevel
            ? $"Keep the input within {FormatLimit(safeLevel)} of full scale, which is safe for any waveform."
            : $"No level is safe. {type.Remedy}";
        return new(
            $"full-scale input can overflow {place}, which then {effect}. {remedy}",
            IsWarning: wraps || peakDb > MaxHarmlessGainDb || !hasSafeLevel
        );
    }

    /// <summary>Rounds an upper limit down to two significant digits, so that what is printed is still safe.</summary>
    private static string FormatLimit(double limit)
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10(limit)) - 1);
        return Quantity.Rounded(Math.Floor(limit / step) * step, 2);
    }
}
