using FilterGen.Datapaths;
using FilterGen.Datapaths.Taps;
using FilterGen.Design;

namespace FilterGen.Export.Cmsis;

/// <summary>Lays taps out for arm_fir_q15, arm_fir_q31 or arm_fir_f32.</summary>
internal static class FirTable
{
    private const int FewestQ15Taps = 4;

    public static CmsisTable Of(ExportRequest request, Fir ideal, CmsisType type)
    {
        CmsisTable table = type.IsFloat ? Floats(request, ideal) : Integers(request, type);
        return table.Values.Any(value => value != 0)
            ? table
            : throw new CannotMeetException("gain", $"in {type.FormatKey} every tap rounds to zero, so nothing would pass. Raise the gain, or use a wider format.");
    }

    private static CmsisTable Floats(ExportRequest request, Fir ideal)
    {
        var linear = new Fir([.. ideal.Taps.Select(CmsisType.NearestFloat)], ideal.SampleRate);
        return new(CmsisType.F32, [.. linear.Taps.Reverse()], Shift: 0, linear, ResponseGuarantee.Measure(request.Filter, request.Design, linear, request.ToleranceDb), []);
    }

    private static CmsisTable Integers(ExportRequest request, CmsisType type)
    {
        var rounding = new TapRounding(request);
        RoundedTaps taps = rounding.AfterSign(type.Sample);
        int shift = type.FractionBits - taps.FractionBits, count = taps.Codes.Length;
        List<Finding> findings = [.. rounding.Findings(taps)];
        if (shift > 0)
        {
            findings.Add(new(
                Invariant($"the taps do not fit {type.Suffix}, so they are divided by {1L << shift}, and the output is that much too small. Shift it left by {shift} with arm_shift_{type.Suffix}, which saturates, or lower the gain."),
                IsWarning: true));
        }

        // The table starts with the oldest sample's tap, so zeros there leave the delay as it is.
        int padding = type == CmsisType.Q15 ? Math.Max(count + (count % 2), FewestQ15Taps) - count : 0;
        return new(type, [.. new double[padding], .. taps.Codes.Reverse()], shift, taps.Linear.Scaled(Math.ScaleB(1, -shift)), taps.Response, [.. findings]);
    }
}
