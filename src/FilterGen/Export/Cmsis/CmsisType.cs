using FilterGen.Export.Rounding;

namespace FilterGen.Export.Cmsis;

/// <summary>One of CMSIS-DSP's number types, and how its kernels treat it.</summary>
/// <param name="Suffix">What its functions' names end with.</param>
/// <param name="CType">The standard type that CMSIS-DSP's own stands for.</param>
/// <param name="Sample">The word in whose LSB errors are counted.</param>
/// <param name="Arithmetic">What becomes of a sum.</param>
/// <param name="MaxStages">How many stages the biquad's init function and instance can count.</param>
/// <param name="Remedy">What to use where this type is not enough.</param>
internal sealed record CmsisType(
    string Suffix,
    string CType,
    SignedWord Sample,
    KernelArithmetic Arithmetic,
    int MaxStages,
    string Remedy
)
{
    public static CmsisType Q15 { get; } =
        new(
            Suffix: "q15",
            CType: "int16_t",
            Sample: new SignedWord(16),
            KernelArithmetic.Saturating,
            MaxStages: sbyte.MaxValue,
            Remedy: "Use cmsis-q31, or the C of filtergen build."
        );

    public static CmsisType Q31 { get; } =
        new(
            Suffix: "q31",
            CType: "int32_t",
            Sample: new SignedWord(32),
            KernelArithmetic.Wrapping,
            MaxStages: byte.MaxValue,
            Remedy: "Use the C of filtergen build."
        );

    public static CmsisType F32 { get; } =
        new(
            Suffix: "f32",
            CType: "float",
            Sample: new SignedWord(24),
            KernelArithmetic.Floating,
            MaxStages: byte.MaxValue,
            Remedy: "Use cmsis-q31, or the C of filtergen build."
        );

    public static ImmutableArray<CmsisType> All { get; } = [Q15, Q31, F32];

    public string FormatKey => $"cmsis-{Suffix}";

    public bool IsFloat => Arithmetic == KernelArithmetic.Floating;

    /// <summary>The binary places of a sample, and of a coefficient that is not shifted.</summary>
    public int FractionBits => Sample.Bits - 1;

    /// <summary>The full scale of a sample, in LSB.</summary>
    public double FullScale => -Sample.Min;

    public static double NearestFloat(double value)
    {
        float nearest = (float)value;
        if (!float.IsFinite(nearest))
        {
            throw new CannotMeetException("gain", "a coefficient is too large for a float", "Lower the gain.");
        }

        return nearest;
    }
}

/// <summary>How a CMSIS-DSP kernel turns a sum of products into a sample.</summary>
internal enum KernelArithmetic
{
    /// <summary>The sum is exact, and is then truncated and clipped.</summary>
    Saturating,

    /// <summary>The sum is exact, and then loses its low and its high bits.</summary>
    Wrapping,

    /// <summary>Each product and each addition is rounded to a float.</summary>
    Floating,
}
