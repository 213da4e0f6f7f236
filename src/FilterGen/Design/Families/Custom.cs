using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>N is the user's own polynomial, scaled so that psi(1) = 1.</summary>
internal sealed record Custom : PolynomialFamily
{
    public const string Name = "custom";

    private const double MaxCancellation = 1e11;

    // A double holds every whole number up to 2^53, which is a little more than this.
    private const double MaxExactInteger = 9e15;

    private readonly Numerator _numerator;

    /// <param name="coefficients">The coefficients of w^0, w^2, ...</param>
    /// <exception cref="CannotMeetException">The polynomial is not a characteristic function.</exception>
    public Custom(ImmutableArray<double> coefficients)
        : base(Name, "Custom") => _numerator = Factorise(coefficients);

    public override int HighestOrder => _numerator.Order;

    public override int? OnlyOrder => _numerator.Order;

    protected override bool MayExceedEdge => true;

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel) =>
        new FactoredCharacteristic(_numerator, zeros, edgeLevel);

    private static FactoredNumerator Factorise(ImmutableArray<double> coefficients)
    {
        int order = coefficients.Reverse().SkipWhile(c => c == 0).Count() - 1;
        RequireOrderInRange(order);

        int bits = 256 + (8 * order);
        var polynomial = new BigPolynomial(coefficients.Take(order + 1).Select(c => new BigReal(c, bits)));
        RequireEnoughDigits(coefficients, valueAtEdge: polynomial.At(1));

        FactoredNumerator numerator = FactoredNumerator.FromZeros(ReflectionZeros.Find(polynomial, Negative));
        RequireRisingAtEdge(numerator);
        return numerator;
    }

    private static void RequireOrderInRange(int order)
    {
        if (order is < 1 or > MaxIteratedOrder)
        {
            throw Refusal(
                "give the coefficients of w^0, w^2, ... "
                    + Invariant($"up to an order from 1 to {MaxIteratedOrder}, like [0, 1, -3, 3]"),
                remedy: ""
            );
        }
    }

    private static void RequireEnoughDigits(ImmutableArray<double> coefficients, BigReal valueAtEdge)
    {
        // Whole numbers are exact. Any other coefficient was rounded when it was read.
        double roundedTerms = coefficients
            .Where(c => !double.IsInteger(c) || Math.Abs(c) > MaxExactInteger)
            .Sum(Math.Abs);
        if (valueAtEdge.Sign != 0 && roundedTerms > MaxCancellation * Math.Abs(valueAtEdge.ToDouble()))
        {
            throw Refusal(
                "its terms cancel at w = 1 by more than eleven digits, so their rounding would decide the response",
                "Use a lower order, or the family that it came from."
            );
        }
    }

    private static void RequireRisingAtEdge(Numerator numerator)
    {
        const double Step = 1e-6;
        double atEdge = numerator.LogAt(1);
        bool isRising = numerator.LogAt(1 - Step) < atEdge && atEdge < numerator.LogAt(1 + Step);
        if (!isRising)
        {
            throw Refusal("w = 1 is the band edge, so psi must be above 0 and rising there", "Rescale its frequency.");
        }
    }

    private static CannotMeetException Negative(string where) =>
        Refusal(
            $"psi is negative {where}, which would need a gain above 1",
            "It must be 0 or more at every frequency; check the signs, and that w^0 comes first."
        );

    private static CannotMeetException Refusal(string cause, string remedy) =>
        CannotMeetException.OutOfRange("characteristic", cause, remedy);
}
