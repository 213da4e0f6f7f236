using FilterGen.Design;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>
/// Insertion-loss synthesis. Behind a source of 1 ohm, the ladder's input admittance is (e + f) / (e - f). Each pair of
/// finite transmission zeros comes out by zero shifting, and each zero at infinity as a whole capacitor or inductor.
/// Every element costs digits, hence the extended precision.
/// </summary>
internal static class LadderSynthesis
{
    // Bounds the search through the orders of the zeros, which has factorial size when no order works: extractions times the order.
    private const int MostWork = 20_000;

    /// <summary>The shunt-first low-pass prototype, or null where no order of the zeros gives positive parts.</summary>
    /// <param name="characteristic">One with at least one transmission zero at infinity.</param>
    public static Ladder? Prototype(Characteristic characteristic)
    {
        for (int bits = 160 + (10 * characteristic.Order); ; bits *= 2)
        {
            BigPolynomial e = characteristic.Denominator(bits), f = characteristic.Reflection(bits);
            var admittance = new Immittance(e + f, (e - f).Truncated(characteristic.Order - 1));
            var expansion = new Expansion(characteristic.Order + (MostWork / characteristic.Order));
            ImmutableList<Branch>? arms = expansion.Expand(admittance, [.. SmallestInTheMiddle(characteristic)]);
            if (expansion.IsAccurate)
            {
                return arms is null ? null : new Ladder(Placement.Shunt, [.. arms], 1, (admittance.Bottom[0] / admittance.Top[0]).ToDouble());
            }

            if (bits > 8000)
            {
                throw new CannotMeetException("order", "the ladder's values could not be computed accurately. Lower the order.");
            }
        }
    }

    /// <summary>
    /// The zeros in the order to try first, without the zero at infinity that ends the ladder. Zeros near the passband
    /// drive the end capacitors negative, so they go in the middle. An even number of arms before them keeps every
    /// resonator in a series arm, which takes the fewest inductors.
    /// </summary>
    private static IEnumerable<double> SmallestInTheMiddle(Characteristic characteristic)
    {
        double[] descending = [.. characteristic.TransmissionZeros.OrderDescending()];
        int atInfinity = characteristic.Order - (2 * descending.Length) - 1, before = 2 * ((atInfinity + 1) / 4);
        return Enumerable.Repeat(double.PositiveInfinity, before)
            .Concat(descending.Where((_, i) => i % 2 == 0))
            .Concat(descending.Where((_, i) => i % 2 == 1).Reverse())
            .Concat(Enumerable.Repeat(double.PositiveInfinity, atInfinity - before));
    }

    /// <summary>An admittance or impedance with a pole at infinity.</summary>
    private sealed record Immittance(BigPolynomial Top, BigPolynomial Bottom);

    private sealed class Expansion(int mostExtractions)
    {
        private int _extractions;

        /// <summary>Whether every quantity that must vanish did so to 50 bits.</summary>
        public bool IsAccurate { get; private set; } = true;

        public ImmutableList<Branch>? Expand(Immittance admittance, ImmutableList<double> zeros)
        {
            BigReal whole = admittance.Top.Leading / admittance.Bottom.Leading;
            var capacitor = new Part(PartKind.Capacitor, whole.ToDouble());
            if (whole.Sign <= 0 || zeros.IsEmpty)
            {
                return whole.Sign > 0 ? [capacitor] : null;
            }

            foreach (double zero in zeros.Distinct().TakeWhile(_ => _extractions++ < mostExtractions))
            {
                // What a whole capacitor leaves is expanded as an impedance, which gives the dual arms.
                if (double.IsInfinity(zero) && Expand(Without(admittance, whole), zeros.Remove(zero)) is { } duals)
                {
                    return [capacitor, .. duals.Select(arm => arm.Dual())];
                }

                if (double.IsFinite(zero) && ShiftZero(admittance, zero) is var (shunt, trap, rest) && Expand(rest, zeros.Remove(zero)) is { } arms)
                {
                    return [shunt, trap, .. arms];
                }
            }

            return null;
        }

        /// <summary>
        /// Takes just enough shunt capacitance to leave an admittance that is zero at jw, then takes the pole that
        /// this gives the impedance, k s / (s^2 + w^2), as a parallel resonator.
        /// </summary>
        private (Branch Shunt, Branch Trap, Immittance Remainder)? ShiftZero(Immittance admittance, double w)
        {
            (BigPolynomial top, BigPolynomial bottom) = admittance;
            var jw = new BigComplex(top[0].Like(0), top[0].Like(w));
            BigReal square = jw.SquaredMagnitude;
            BigReal capacitance = RealPart(top.At(jw) / (jw * bottom.At(jw)));
            top = (top - (bottom.TimesVariable() * capacitance)).OverQuadratic(square);
            BigReal k = RealPart(bottom.At(jw) / (jw * top.At(jw)));
            bottom = (bottom - (top.TimesVariable() * k)).OverQuadratic(square);
            if (capacitance.Sign <= 0 || k.Sign <= 0 || top.Leading.Sign <= 0)
            {
                return null;
            }

            var trap = new Combination(InSeries: false, new Part(PartKind.Inductor, (k / square).ToDouble()), new Part(PartKind.Capacitor, 1 / k.ToDouble()));
            return (new Part(PartKind.Capacitor, capacitance.ToDouble()), trap, new Immittance(top, bottom));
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

        private void RequireSmall(BigReal residue, BigReal scale) => IsAccurate &= residue.Exponent < scale.Exponent - 50;
    }
}
