using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Structures;

/// <summary>How a stage writes its products.</summary>
/// <param name="Truncates">Whether products are rounded down, not to nearest.</param>
/// <param name="Constants">The form of their constants.</param>
/// <param name="DigitsPerGroup">
/// Null for products by a constant. Otherwise they are sums of shifts: see <see cref="ShiftAddSum"/>.
/// </param>
internal readonly record struct ProductStyle(bool Truncates, ConstantForm Constants, int? DigitsPerGroup)
{
    /// <summary>Whether a signal is too wide to multiply whole, and is split into a high and a low half.</summary>
    public bool DoubleWords { get; init; }

    /// <summary>The style that suits a target.</summary>
    /// <param name="options">Gives the target's costs.</param>
    /// <param name="truncates">Whether products are rounded down.</param>
    /// <param name="digitsPerGroup">It counts only where the target makes products from adders.</param>
    public static ProductStyle For(FixedPointOptions options, bool truncates, int digitsPerGroup)
    {
        ConstantForm constants = options switch
        {
            { IsHardware: true } => ConstantForm.Short,
            { Costs.CostGrowsWithCoefficientBits: true } => ConstantForm.Positive,
            _ => ConstantForm.HighWord,
        };
        return new(truncates, constants, options.Costs.UsesOnlyAdders ? digitsPerGroup : null);
    }
}

/// <summary>How a fraction becomes the constant of a product.</summary>
internal enum ConstantForm
{
    /// <summary>
    /// It has no more bits than it needs. A negative one is subtracted, where there is something to take it from.
    /// </summary>
    Short,

    /// <summary>It has no more bits than it needs, and is never negative, as a product by limbs requires.</summary>
    Positive,

    /// <summary>It has its sign and 32 fraction bits, so that a product is the high word of a multiply.</summary>
    HighWord,
}
