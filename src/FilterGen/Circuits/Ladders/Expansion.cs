using FilterGen.Circuits.Netlists;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Ladders;

/// <summary>An admittance or impedance, as a ratio.</summary>
internal sealed record Immittance(BigPolynomial Top, BigPolynomial Bottom);

/// <summary>Arms from a shunt one on, and the order of the transmission zeros that they make.</summary>
internal sealed record Extraction(ImmutableList<Branch> Arms, ImmutableList<double> Zeros);

/// <summary>
/// Expands an admittance into a ladder of positive parts. Each pair of finite transmission zeros comes out by zero
/// shifting, and each zero at infinity as a whole capacitor or inductor. Every element costs digits, hence the extended
/// precision.
/// </summary>
/// <param name="maxRetries">
/// How many zeros may be tried out of their turn. The search has factorial size where no order works.
/// </param>
internal sealed class Expansion(int maxRetries)
{
    private const int AccurateBits = 50;

    private int _retries;

    /// <summary>Whether every quantity that must vanish did so to 50 bits.</summary>
    public bool IsAccurate { get; private set; } = true;

    /// <param name="admittance">What to expand; it has a pole at infinity.</param>
    /// <param name="zeros">In the order to try first, without the zero at infinity that ends the ladder.</param>
    public Extraction? Expand(Immittance admittance, ImmutableList<double> zeros)
    {
        BigReal whole = admittance.Top.Leading / admittance.Bottom.Leading;
        if (whole.Sign <= 0)
        {
            return null;
        }

        if (zeros.IsEmpty)
        {
            return new Extraction([new LcPart(PartKind.Capacitor, whole.ToDouble())], []);
        }

        foreach ((int turn, double zero) in zeros.Distinct().Index())
        {
            // Only the order that was given is free. Once it has been left, every step counts as a retry.
            if (turn > 0 || _retries > 0)
            {
                _retries++;
                if (_retries > maxRetries)
                {
                    break;
                }
            }

            Extraction? extraction = double.IsInfinity(zero)
                ? ExpandFromInfinity(admittance, whole, zeros.Remove(zero))
                : ExpandFromFiniteZero(admittance, zero, zeros.Remove(zero));
            if (extraction is not null)
            {
                return extraction with { Zeros = [zero, .. extraction.Zeros] };
            }
        }

        return null;
    }

    /// <summary>What a whole capacitor leaves is expanded as an impedance, which gives the dual arms.</summary>
    private Extraction? ExpandFromInfinity(Immittance admittance, BigReal capacitance, ImmutableList<double> others)
    {
        if (Expand(Without(admittance, capacitance), others) is not { } dual)
        {
            return null;
        }

        var capacitor = new LcPart(PartKind.Capacitor, capacitance.ToDouble());
        return dual with { Arms = [capacitor, .. dual.Arms.Select(arm => arm.Dual())] };
    }

    private Extraction? ExpandFromFiniteZero(Immittance admittance, double zero, ImmutableList<double> others)
    {
        if (ShiftZero(admittance, zero) is not { } shifted || Expand(shifted.Remainder, others) is not { } rest)
        {
            return null;
        }

        return rest with
        {
            Arms = [shifted.Shunt, shifted.Trap, .. rest.Arms],
        };
    }

    /// <summary>
    /// Takes just enough shunt capacitance to leave an admittance that is zero at jw, then takes the pole that
    /// this gives the impedance, k s / (s^2 + w^2), as a parallel resonator.
    /// </summary>
    private (Branch Shunt, Branch Trap, Immittance Remainder)? ShiftZero(Immittance admittance, double w)
    {
        (BigPolynomial top, BigPolynomial bottom) = admittance;
        var jw = new BigComplex(top[0].AtSamePrecision(0), top[0].AtSamePrecision(w));
        BigReal square = jw.SquaredMagnitude;
        BigReal capacitance = RealPart(top.At(jw) / (jw * bottom.At(jw)));
        top = (top - (bottom.TimesVariable() * capacitance)).OverQuadratic(square);
        BigReal k = RealPart(bottom.At(jw) / (jw * top.At(jw)));
        bottom = (bottom - (top.TimesVariable() * k)).OverQuadratic(square);
        if (capacitance.Sign <= 0 || k.Sign <= 0 || top.Leading.Sign <= 0)
        {
            return null;
        }

        var trap = new Combination(
            InSeries: false,
            new LcPart(PartKind.Inductor, (k / square).ToDouble()),
            new LcPart(PartKind.Capacitor, 1 / k.ToDouble())
        );
        return (new LcPart(PartKind.Capacitor, capacitance.ToDouble()), trap, new Immittance(top, bottom));
    }

    /// <summary>The reciprocal of what is left when the whole pole at infinity is taken.</summary>
    private Immittance Without(Immittance admittance, BigReal residue)
    {
        (BigPolynomial top, BigPolynomial bottom) = admittance;
        BigPolynomial rest = top - (bottom.TimesVariable() * residue);
        RequireSmall(rest[top.Degree - 1], top[top.Degree - 1]);
        return new(bottom, rest.Truncated(top.Degree - 2));
    }

    private BigReal RealPart(BigComplex value)
    {
        RequireSmall(value.Imaginary, value.Real);
        return value.Real;
    }

    private void RequireSmall(BigReal residue, BigReal scale) =>
        IsAccurate &= residue.Sign == 0 || residue.Exponent < scale.Exponent - AccurateBits;
}
