using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// N = level P + (1 - level) G for <see cref="FlatBeyondOrigin"/>, with P and G scaled to 1 at the band edge.
/// </summary>
/// <param name="term">Gives P and G.</param>
/// <param name="logLevel">ln(level).</param>
/// <param name="logComplement">ln(1 - level).</param>
/// <param name="isZeroAtOrigin">Whether N(0) is exactly zero, which rounding must not hide.</param>
internal sealed class FlatNumerator(FlatTerm term, double logLevel, double logComplement, bool isZeroAtOrigin)
    : Numerator
{
    // A level this close to the least, relatively, is taken for the least.
    private const double LevelTolerance = 1e-9;

    public override int Order => term.Order;

    public override double EdgeStart => term.ChangesSign ? 0 : Math.Sqrt(term.B);

    public override ImmutableArray<double> Landmarks => term.B > 0 ? [Math.Sqrt(term.B)] : [];

    /// <summary>The numerator with a given level, or for null the least that keeps it from going negative.</summary>
    public static FlatNumerator AtLevel(FlatTerm term, double? level)
    {
        // Where g falls to -depth, the least level is depth / (1 + depth).
        double logDepth = term.ChangesSign ? term.LogG(0).Log - term.LogP(0) : double.NegativeInfinity;
        double logOnePlusDepth = LossLevels.LogLoss(logDepth);
        double logLeast = logDepth - logOnePlusDepth;
        double least = Math.Exp(logLeast);
        if (level < least * (1 - LevelTolerance))
        {
            throw CannotMeetException.OutOfRange(
                "level",
                "psi would be negative near w = 0",
                Invariant($"At order {term.Order}, flat at {term.FlatAt}, ")
                    + Invariant($"the level must be from {Quantity.Rounded(least, 12)} to under 1. ")
                    + "Raise it, or leave it out."
            );
        }

        if (level is { } raised && raised > least * (1 + LevelTolerance))
        {
            return new FlatNumerator(term, Math.Log(raised), Math.Log(1 - raised), isZeroAtOrigin: false);
        }

        return new FlatNumerator(term, logLeast, -logOnePlusDepth, isZeroAtOrigin: term.ChangesSign || term.B == 0);
    }

    public override double LogAt(double x)
    {
        (double logG, int signOfG) = term.LogG(x);
        double logFirst = logLevel + term.LogP(x);
        double logSecond = logComplement + logG;
        double logLarger = Math.Max(logFirst, logSecond);
        if ((x == 0 && isZeroAtOrigin) || double.IsNegativeInfinity(logLarger))
        {
            return double.NegativeInfinity;
        }

        // Taking out the larger term keeps the sum in range.
        double sum = Math.Exp(logFirst - logLarger) + (signOfG * Math.Exp(logSecond - logLarger));
        return logLarger + Math.Log(Math.Max(sum, 0));
    }

    protected override IEnumerable<Complex> SolveForZeros()
    {
        // Flat at the origin with the least level, the filter is Butterworth's.
        if (term.B == 0 && isZeroAtOrigin)
        {
            return Enumerable.Repeat(Complex.Zero, Order);
        }

        int bits = 256 + (8 * Order);
        BigPolynomial q = term.Q(bits);

        // With a level of zero, N is G, whose repeated root is known.
        if (double.IsNegativeInfinity(logLevel))
        {
            return
            [
                .. Enumerable.Repeat(new Complex(0, Math.Sqrt(term.B)), term.Power / 2),
                .. ReflectionZeros.Find(q, FlatTerm.Negative),
            ];
        }

        return ReflectionZeros.Find(Expand(q, bits), FlatTerm.Negative);
    }

    /// <summary>N as a polynomial in x, up to a factor.</summary>
    private BigPolynomial Expand(BigPolynomial q, int bits)
    {
        BigPolynomial p = term.P(bits);
        BigPolynomial g = BigPolynomial.WithRoots(Enumerable.Repeat<Complex>(term.B, term.Power), bits) * q;
        BigReal weightOfP = isZeroAtOrigin
            ? -g[0] / p[0]
            : BigReal.Exp(logLevel - logComplement, bits) * g.At(1) / p.At(1);
        BigPolynomial sum = g + (p * weightOfP);

        // At the least level the lowest terms cancel exactly, and rounding must not leave roots scattered round the
        // origin.
        int cancelledTerms = isZeroAtOrigin ? q.Degree + 1 : 0;
        return new BigPolynomial(sum.Coefficients.Select((c, j) => j < cancelledTerms ? c.AtSamePrecision(0) : c));
    }
}
