using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>N is the user's own polynomial, scaled so that psi(1) = 1.</summary>
internal sealed record Custom : PolynomialFamily
{
    public const string Name = "custom";

    private const double MaxCancellation = 1e11;

    private readonly Numerator _numerator;

    /// <param name="coefficients">Of w^0, w^2, ...</param>
    public Custom(ImmutableArray<double> coefficients)
        : base(Name, "Custom")
    {
        int order = coefficients.Reverse().SkipWhile(c => c == 0).Count() - 1;
        if (order is < 1 or > HighestComputedOrder)
        {
            throw Refusal(
                "give the coefficients of w^0, w^2, ... "
                    + Invariant($"up to an order from 1 to {HighestComputedOrder}, like [0, 1, -3, 3]"),
                remedy: ""
            );
        }

        var polynomial = new BigPolynomial(coefficients.Take(order + 1).Select(c => new BigReal(c, 256 + (8 * order))));

        // Whole numbers are exact. Any other coefficient was rounded when it was read.
        if (
            coefficients.Where(c => !double.IsInteger(c) || Math.Abs(c) > 9e15).Sum(Math.Abs)
                > MaxCancellation * Math.Abs(polynomial.At(1).ToDouble())
            && polynomial.At(1).Sign != 0
        )
        {
            throw Refusal(
                "its terms cancel at w = 1 by more than eleven digits, "
                    + "so their rounding would decide the response",
                "Use a lower order, or the family that it came from."
            );
        }

        _numerator = new FactoredNumerator(
            ReflectionZeros.Of(polynomial, w =>
                Refusal(
                    $"psi is negative {w}, which would need a gain above 1",
                    "It must be 0 or more at every frequency; check the signs, and that w^0 comes first."
                )
            )
        );
        if (!(_numerator.LogAt(1 + 1e-6) > _numerator.LogAt(1) && _numerator.LogAt(1) > _numerator.LogAt(1 - 1e-6)))
        {
            throw Refusal("w = 1 is the band edge, so psi must be above 0 and rising there", "Rescale its frequency.");
        }
    }

    public override int HighestOrder => _numerator.Order;

    public override int? OnlyOrder => _numerator.Order;

    protected override bool MayExceedEdge => true;

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel) =>
        new FactoredCharacteristic(_numerator, zeros, edgeLevel);

    private static CannotMeetException Refusal(string cause, string remedy) =>
        CannotMeetException.OutOfRange("characteristic", cause, remedy);
}
