using System.Numerics;
using FilterGen.Circuits.Netlists;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Ladders;

/// <summary>
/// Parts that differ from the synthesised ones can make a spike or a notch far narrower than any ripple of the design.
/// So such a circuit is examined on a grid made from its own poles and nulls. Losses only widen those, and are left
/// out.
/// </summary>
internal static class Resonances
{
    private const int BaseBits = 192;
    private const int BitsPerPole = 8;

    // Nulls that agree to this many decimals are one.
    private const int NullDecimals = 12;

    /// <summary>Frequencies in hertz, the design's among them.</summary>
    public static ImmutableArray<double> Grid(Ladder ladder, AnalogDesign design)
    {
        (BigPolynomial denominator, ImmutableArray<Complex> nulls) = Transfer(ladder, design);

        // The root finder starts from the design's poles, turned a little to break their symmetry.
        IEnumerable<Complex> estimates = Roots
            .WithConjugates(design.Poles)
            .Select(pole => pole * new Complex(1, 1e-6))
            .Concat(Aberth.Circle(3, denominator.Degree))
            .Take(denominator.Degree);
        ImmutableArray<Complex> poles = [.. Roots.WithoutConjugates(denominator.Roots(estimates))];
        IEnumerable<double> own = FrequencyGrid.Around(poles, nulls).Select(w => w * design.ScaleHz);
        return [.. own.Where(hertz => hertz < design.Grid[^1]).Union(design.Grid).Order()];
    }

    /// <summary>The finite zeros of transmission, ascending.</summary>
    public static ImmutableArray<double> NullsHz(Ladder ladder, AnalogDesign design) =>
        [.. Transfer(ladder, design).Nulls.Select(zero => zero.Imaginary * design.ScaleHz).Order()];

    /// <summary>The transfer function's denominator and its zeros on the axis, in the design's scale.</summary>
    private static (BigPolynomial Denominator, ImmutableArray<Complex> Nulls) Transfer(
        Ladder ladder,
        AnalogDesign design
    )
    {
        var one = new BigReal(1, BaseBits + (BitsPerPole * design.Poles.Length));

        // The voltage and the current go from the load back, both cleared of the fractions whose roots are the nulls.
        BigPolynomial voltage = Constant(1, one);
        BigPolynomial current = Constant(1 / ladder.LoadOhms, one);
        List<Complex> nulls = [];
        for (int arm = ladder.Arms.Length - 1; arm >= 0; arm--)
        {
            (BigPolynomial top, BigPolynomial bottom) = Impedance(ladder.Arms[arm], design.ScaleHz, one);
            if (ladder.PlacementOf(arm) == Placement.Shunt)
            {
                current = (current * top) + (voltage * bottom);
                voltage *= top;
                nulls.AddRange(RootsOnAxis(top));
            }
            else
            {
                voltage = (voltage * bottom) + (current * top);
                current *= bottom;
                nulls.AddRange(RootsOnAxis(bottom));
            }
        }

        return (Stripped(voltage + (current * (one * ladder.SourceOhms))), [.. nulls]);
    }

    /// <summary>A branch's impedance in the design's scale, at the precision of <paramref name="one"/>.</summary>
    private static Immittance Impedance(Branch branch, double scaleHz, BigReal one)
    {
        if (branch is Combination combination)
        {
            Immittance a = Impedance(combination.First, scaleHz, one);
            Immittance b = Impedance(combination.Second, scaleHz, one);
            BigPolynomial sum = (a.Top * b.Bottom) + (b.Top * a.Bottom);
            return combination.InSeries ? new(sum, a.Bottom * b.Bottom) : new(a.Top * b.Top, sum);
        }

        var part = (LcPart)branch;
        BigPolynomial reactive = Constant(part.Value * Math.Tau * scaleHz, one).TimesVariable();
        BigPolynomial unity = Constant(1, one);
        return part.Kind == PartKind.Inductor ? new(reactive, unity) : new(unity, reactive);
    }

    private static BigPolynomial Constant(double value, BigReal one) => new([one * value]);

    private static IEnumerable<Complex> RootsOnAxis(BigPolynomial polynomial) =>
        Stripped(polynomial)
            .Roots()
            .Where(root => root.Imaginary > 0)
            .Select(root => new Complex(0, Math.Round(root.Imaginary, NullDecimals)));

    /// <summary>A polynomial without its roots at the origin and at infinity.</summary>
    private static BigPolynomial Stripped(BigPolynomial polynomial) =>
        new(polynomial.Coefficients.SkipWhile(c => c.Sign == 0).Reverse().SkipWhile(c => c.Sign == 0).Reverse());
}
