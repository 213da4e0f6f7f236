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

    public static CmsisTable Of(ExportRequest request, Fir ideal, CmsisType type)
    {
        CmsisTable table = type.IsFloat ? Floats(request, ideal) : Integers(request, type);
        return table.Values.Any(value => value != 0)
            ? table
            : throw new CannotMeetException(
                "gain",
                $"in {type.FormatKey} every tap rounds to zero, so nothing would pass",
                "Raise the gain, or use a wider format."
            );
    }

    private static CmsisTable Floats(ExportRequest request, Fir ideal)
    {
        var linear = new Fir([.. ideal.Taps.Select(CmsisType.NearestFloat)], ideal.SampleRate);
        return new(
            CmsisType.F32,
            [.. linear.Taps.Reverse()],
            Shift: 0,
            linear,
            ResponseGuarantee.Measure(request.Filter, request.Design, linear, request.ToleranceDb),
            []
        );
    }

    private static CmsisTable Integers(ExportRequest request, CmsisType type)
    {
        var rounding = new TapRounding(request);
        RoundedTaps taps = rounding.AfterSign(type.Sample);
        int shift = type.FractionBits - taps.FractionBits,
            count = taps.Codes.Length;
        List<Finding> findings = [.. rounding.Findings(taps)];
        if (shift > 0)
        {
            findings.Add(
                new(
                    Invariant($"the taps do not fit {type.Suffix}, so they are divided by {1L << shift}, ")
                        + "and the output is that much too small. "
                        + Invariant($"Shift it left by {shift} with arm_shift_{type.Suffix}, which saturates, ")
                        + "or lower the gain.",
                    IsWarning: true
                )
            );
        }

        // The table starts with the oldest sample's tap, so zeros there leave the delay as it is.
        int padding = type == CmsisType.Q15 ? Math.Max(count + (count % 2), MinQ15Taps) - count : 0;
        if (type == CmsisType.Q15 && count > MaxShortHeliumTaps)
        {
            string warning =
                Invariant($"on a core with Helium, arm_fir_q15 with over {MaxShortHeliumTaps} taps ")
                + "gives wrong outputs unless the block size is a multiple of 4, and reads up to two blocks from its "
                + "input. Use such a block size there, and an input array of twice that.";
            findings.Add(new(warning, IsWarning: true));
        }

        return new(
            type,
            [.. new double[padding], .. taps.Codes.Reverse()],
            shift,
            taps.Linear.Scaled(Math.ScaleB(1, -shift)),
            taps.Response,
            [.. findings]
        );
    }
}
