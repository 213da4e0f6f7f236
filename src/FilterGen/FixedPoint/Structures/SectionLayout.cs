using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// One section in one structure. It may have any gain: the network makes that up with shifts and one multiply.
/// </summary>
internal abstract class SectionLayout
{
    // A numerator with its zeros on or inside the unit circle has no coefficient over twice b0.
    private const double MaxOverLead = 4;

    public abstract SectionForm Form { get; }

    /// <summary>
    /// The multipliers that give the section exactly. Zeros and powers of two among them are part of the structure, and
    /// stay.
    /// </summary>
    public abstract ImmutableArray<double> Ideal { get; }

    /// <summary>The binary places that cost a processor no more than fewer would.</summary>
    public virtual int CheapPlaces => Dyadic.ConstantBits;

    /// <summary>
    /// The place in <see cref="Ideal"/> of a power of two that may become zero after all, and about what share of the
    /// passband's gain that changes.
    /// </summary>
    public virtual (int Index, double Effect)? Dispensable => null;

    /// <summary>b0, or the largest coefficient of the numerator where b0 is small.</summary>
    public static double Lead(Section section) =>
        (Math.Abs(section.B1) < Math.Abs(section.B2) ? section.B2 : section.B1) is var largest
        && Math.Abs(largest) > MaxOverLead * Math.Abs(section.B0)
            ? largest
            : section.B0;

    /// <summary>The section that these multipliers give.</summary>
    public abstract ExactSection Linear(ImmutableArray<double> c);

    /// <summary>Adds the nodes.</summary>
    /// <returns>The output.</returns>
    public abstract Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> c);

    /// <summary>
    /// With a <see cref="Lead"/> of 1, so that zeros on the unit circle stay on it, and those at z = 1 and z = -1 cost
    /// no multiply.
    /// </summary>
    protected static Section Monic(Section s) =>
        s with
        {
            B0 = s.B0 / Lead(s),
            B1 = s.B1 / Lead(s),
            B2 = s.B2 / Lead(s),
        };

    /// <summary>The exponent of the power of two nearest the section's <see cref="Lead"/>.</summary>
    protected static int GainExponent(Section section) => (int)Math.Round(Math.Log2(Math.Abs(Lead(section))));
}
