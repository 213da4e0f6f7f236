using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>
/// Parts that differ from the synthesised ones can make a spike or a notch far narrower than any ripple of the design.
/// So such a circuit is examined on a grid made from its own poles and nulls. Losses only widen those, and are left
/// out.
/// </summary>
internal static class Resonances
{
    /// <summary>Frequencies in hertz, the design's among them.</summary>
    public static ImmutableArray<double> Grid(Ladder ladder, AnalogDesign design)
    {
        (BigPolynomial denominator, ImmutableArray<Complex> nulls) = Transfer(ladder, design);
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
        var one = new BigReal(1, 192 + (8 * design.Poles.Length));
        BigPolynomial Constant(double value) => new([one * value]);
        Immittance Impedance(Branch branch)
        {
            if (branch is Combination combination)
            {
                (Immittance a, Immittance b) = (Impedance(combination.First), Impedance(combination.Second));
                BigPolynomial sum = (a.Top * b.Bottom) + (b.Top * a.Bottom);
                return combination.InSeries ? new(sum, a.Bottom * b.Bottom) : new(a.Top * b.Top, sum);
            }

            BigPolynomial reactive = Constant(((Part)branch).Value * Math.Tau * design.ScaleHz).TimesVariable();
            return ((Part)branch).Kind == PartKind.Inductor ? new(reactive, Constant(1)) : new(Constant(1), reactive);
        }

        // Voltage and current from the load back, both cleared of the fractions whose roots are the nulls.
        (BigPolynomial voltage, BigPolynomial current) = (Constant(1), Constant(1 / ladder.LoadOhms));
        List<Complex> nulls = [];
        for (int arm = ladder.Arms.Length - 1; arm >= 0; arm--)
        {
            (BigPolynomial top, BigPolynomial bottom) = Impedance(ladder.Arms[arm]);
            bool isShunt = ladder.PlacementOf(arm) == Placement.Shunt;
            (voltage, current) = isShunt
                ? (voltage * top, (current * top) + (voltage * bottom))
                : ((voltage * bottom) + (current * top), current * bottom);
            nulls.AddRange(
                Stripped(isShunt ? top : bottom)
                    .Roots()
                    .Where(root => root.Imaginary > 0)
                    .Select(root => new Complex(0, Math.Round(root.Imaginary, 12)))
            );
        }

        return (Stripped(voltage + (current * (one * ladder.SourceOhms))), [.. nulls]);
    }

    /// <summary>Without its roots at the origin and at infinity.</summary>
    private static BigPolynomial Stripped(BigPolynomial polynomial) =>
        new(polynomial.Coefficients.SkipWhile(c => c.Sign == 0).Reverse().SkipWhile(c => c.Sign == 0).Reverse());
}
