using FilterGen.Design.Digital;
using FilterGen.Export.Rounding;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.Export.Cmsis;

/// <summary>A filter as a CMSIS-DSP kernel takes it.</summary>
/// <param name="Type">The kernel's number type.</param>
/// <param name="Values">Whole numbers or floats, in the kernel's order and with its signs and padding.</param>
/// <param name="Shift">
/// The values are 2^Shift too small. A biquad makes up for that itself; after an FIR kernel the caller must.
/// </param>
/// <param name="Linear">What the kernel would do with these values if its arithmetic were exact.</param>
/// <param name="Response">How well the values keep the response, once the shift is made up for.</param>
/// <param name="Findings">What had to be done beyond rounding.</param>
internal sealed record CmsisTable(
    CmsisType Type,
    ImmutableArray<double> Values,
    int Shift,
    DigitalFilter Linear,
    ResponseGuarantee Response,
    ImmutableArray<Finding> Findings
)
{
    /// <summary>The filter once the shift is made up for.</summary>
    public DigitalFilter Restored => Linear is Fir fir ? fir.Scaled(Math.ScaleB(1, Shift)) : Linear;
}
