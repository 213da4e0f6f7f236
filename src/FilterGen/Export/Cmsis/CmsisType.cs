using FilterGen.Export.Rounding;

namespace FilterGen.Export.Cmsis;

/// <summary>One of CMSIS-DSP's number types, and how its kernels treat it.</summary>
/// <param name="Suffix">What its functions' names end with.</param>
/// <param name="CType">The standard type that CMSIS-DSP's own stands for.</param>
/// <param name="Sample">The word in whose LSB errors are counted.</param>
/// <param name="Arithmetic">What becomes of a sum.</param>
/// <param name="MaxStages">What the biquad's init function and instance can count.</param>
/// <param name="Remedy">What to use where this type is not enough.</param>
internal sealed record CmsisType(
    string Suffix,
    string CType,
    SignedWord Sample,
    Arithmetic Arithmetic,
    int MaxStages,
    string Remedy
)
{
    public static CmsisType Q15 { get; } =
        new(
            "q15",
            "int16_t",
            new(16),
            Arithmetic.Saturating,
            sbyte.MaxValue,
            "Use cmsis-q31, or the C of filtergen build."
        );

    public static CmsisType Q31 { get; } =
        new("q31", "int32_t", new(32), Arithmetic.Wrapping, byte.MaxValue, "Use the C of filtergen build.");

    public static CmsisType F32 { get; } =
        new("f32", "float", new(24), Arithmetic.Floating, byte.MaxValue, "Use cmsis-q31, or the C of filtergen build.");

    public static ImmutableArray<CmsisType> All { get; } = [Q15, Q31, F32];

    public string FormatKey => $"cmsis-{Suffix}";

    public bool IsFloat => Arithmetic == Arithmetic.Floating;

    /// <summary>The binary places of a sample, and of a coefficient that is not shifted.</summary>
    public int FractionBits => Sample.Bits - 1;

    /// <summary>In LSB.</summary>
    public double FullScale => -Sample.Min;

    public static double NearestFloat(double value) =>
        float.IsFinite((float)value)
            ? (float)value
            : throw new CannotMeetException("gain", "a coefficient is too large for a float", "Lower the gain.");
}

internal enum Arithmetic
{
    /// <summary>It is exact, and is then truncated and clipped.</summary>
    Saturating,

    /// <summary>It is exact, and then loses its low and its high bits.</summary>
    Wrapping,

    /// <summary>Each product and each addition is rounded to a float.</summary>
    Floating,
}
