using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// One section in one structure: its multipliers, the section that they give, and its nodes. It may have any gain,
/// because the network makes that up with shifts and one multiply. The search sees the multipliers as a plain list,
/// and each layout has its own names for them.
/// </summary>
internal abstract class SectionLayout
{
    // A numerator with its zeros on or inside the unit circle has no coefficient over twice b0.
    private const double MaxRatioToLead = 4;

    // A multiplier within this share of a power of two is that power, but for the rounding of doubles.
    private const double SameValue = 1e-9;

    public abstract SectionForm Form { get; }

    /// <summary>
    /// The multipliers that give the section exactly. Zeros and powers of two among them are part of the structure, and
    /// stay.
    /// </summary>
    public abstract ImmutableArray<double> IdealMultipliers { get; }

    /// <summary>The fraction bits that cost a processor no more than fewer would.</summary>
    public virtual int CheapFractionBits => Dyadic.ConstantBits;

    /// <summary>A power of two among the multipliers that may become zero after all; null if there is none.</summary>
    public virtual OptionalTerm? OptionalTerm => null;

    /// <summary>The leading coefficient: b0, or the largest coefficient of the numerator where b0 is small.</summary>
    public static double Lead(Section section)
    {
        double largest = Math.Abs(section.B1) < Math.Abs(section.B2) ? section.B2 : section.B1;
        return Math.Abs(largest) > MaxRatioToLead * Math.Abs(section.B0) ? largest : section.B0;
    }

    /// <summary>The indices of the multipliers that a search may change: all but the zeros and powers of two.</summary>
    public int[] FreeMultipliers() =>
        [.. Enumerable.Range(0, IdealMultipliers.Length).Where(index => !IsStructural(IdealMultipliers[index]))];

    /// <summary>Rounds each free multiplier to so many fraction bits, and the others to their exact values.</summary>
    public ImmutableArray<double> RoundMultipliers(int fractionBits) =>
        [
            .. IdealMultipliers.Select(ideal =>
                Dyadic.Round(ideal, IsStructural(ideal) ? Dyadic.ConstantBits : fractionBits)
            ),
        ];

    /// <summary>The section that these multipliers give.</summary>
    /// <param name="multipliers">In the order of <see cref="IdealMultipliers"/>.</param>
    public abstract PreciseSection SectionOf(ImmutableArray<double> multipliers);

    /// <summary>Adds the section's nodes to a graph.</summary>
    /// <param name="writer">Makes the states and the weighted sums.</param>
    /// <param name="x">The input.</param>
    /// <param name="multipliers">In the order of <see cref="IdealMultipliers"/>.</param>
    /// <returns>The output.</returns>
    public abstract Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> multipliers);

    /// <summary>
    /// Scales a section to a <see cref="Lead"/> of 1, so that zeros on the unit circle stay on it, and those at z = 1
    /// and z = -1 cost no multiply.
    /// </summary>
    protected static Section Monic(Section section)
    {
        double lead = Lead(section);
        return section with { B0 = section.B0 / lead, B1 = section.B1 / lead, B2 = section.B2 / lead };
    }

    /// <summary>The exponent of the power of two nearest the section's <see cref="Lead"/>.</summary>
    protected static int LeadExponent(Section section) => (int)Math.Round(Math.Log2(Math.Abs(Lead(section))));

    /// <summary>Whether an ideal multiplier is zero or a power of two.</summary>
    private static bool IsStructural(double ideal)
    {
        double nearest = Dyadic.Round(ideal, Dyadic.ConstantBits);
        return Dyadic.CsdWeight(nearest) <= 1 && Math.Abs(nearest - ideal) <= SameValue * Math.Abs(ideal);
    }
}

/// <summary>A term of a section that may be left out where the response allows.</summary>
/// <param name="Index">The index of its multiplier.</param>
/// <param name="Effect">About what share of the passband's gain changes without it.</param>
internal readonly record struct OptionalTerm(int Index, double Effect);
