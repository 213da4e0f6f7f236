using FilterGen.Design.Digital;
using FilterGen.Export.Rounding;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Taps;

namespace FilterGen.Export.Cmsis;

/// <summary>Lays taps out for arm_fir_q15, arm_fir_q31 or arm_fir_f32.</summary>
internal static class FirTable
{
    private const int MinQ15Taps = 4;

    // Beyond this, Helium's arm_fir_q15 takes a loop that loads 8 inputs for every 4 outputs, and whose last
    // outputs are wrong where fewer than 4 are left.
    private const int MaxShortHeliumTaps = 32;

    public static CmsisTable Build(ExportRequest request, Fir ideal, CmsisType type)
    {
        CmsisTable table = type.IsFloat ? RoundToFloats(request, ideal) : RoundToIntegers(request, type);
        if (table.Values.All(value => value == 0))
        {
            throw new CannotMeetException(
                "gain",
                $"in {type.FormatKey} every tap rounds to zero, so nothing would pass",
                "Raise the gain, or use a wider format."
            );
        }

        return table;
    }

    private static CmsisTable RoundToFloats(ExportRequest request, Fir ideal)
    {
        var rounded = new Fir([.. ideal.Taps.Select(CmsisType.NearestFloat)], ideal.SampleRate);
        return new CmsisTable(
            CmsisType.F32,
            Values: [.. rounded.Taps.Reverse()],
            Shift: 0,
            Linear: rounded,
            Response: ResponseGuarantee.Measure(request.Filter, request.Design, rounded, request.ToleranceDb),
            Findings: []
        );
    }

    private static CmsisTable RoundToIntegers(ExportRequest request, CmsisType type)
    {
        var rounding = new TapRounding(request);
        RoundedTaps taps = rounding.AfterSign(type.Sample);
        int shift = type.FractionBits - taps.FractionBits;
        int tapCount = taps.Codes.Length;

        List<Finding> findings = [.. rounding.Findings(taps)];
        if (shift > 0)
        {
            findings.Add(ShiftWarning(type, shift));
        }

        if (type == CmsisType.Q15 && tapCount > MaxShortHeliumTaps)
        {
            findings.Add(HeliumWarning());
        }

        // The table starts with the oldest sample's tap, so zeros there leave the delay as it is.
        double[] padding = new double[PaddedLength(type, tapCount) - tapCount];
        return new CmsisTable(
            type,
            Values: [.. padding, .. taps.Codes.Reverse()],
            Shift: shift,
            Linear: taps.Linear.Scaled(Math.ScaleB(1, -shift)),
            Response: taps.Response,
            Findings: [.. findings]
        );
    }

    /// <summary>arm_fir_q15 takes an even number of taps, and at least four.</summary>
    private static int PaddedLength(CmsisType type, int tapCount) =>
        type == CmsisType.Q15 ? Math.Max(tapCount + (tapCount % 2), MinQ15Taps) : tapCount;

    private static Finding ShiftWarning(CmsisType type, int shift) =>
        new(
            Invariant($"the taps do not fit {type.Suffix}, so they are divided by {1L << shift}, ")
                + "and the output is that much too small. "
                + Invariant($"Shift it left by {shift} with arm_shift_{type.Suffix}, which saturates, ")
                + "or lower the gain.",
            IsWarning: true
        );

    private static Finding HeliumWarning() =>
        new(
            Invariant($"on a core with Helium, arm_fir_q15 with over {MaxShortHeliumTaps} taps ")
                + "gives wrong outputs unless the block size is a multiple of 4, and reads up to two blocks from its "
                + "input. Use such a block size there, and an input array of twice that.",
            IsWarning: true
        );
}
