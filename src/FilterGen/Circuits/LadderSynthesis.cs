using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>How hard to look for a ladder.</summary>
internal enum Effort
{
    /// <summary>Whether one is plain to see.</summary>
    Glance,

    /// <summary>Whether there is one.</summary>
    Any,

    /// <summary>The one whose values spread least.</summary>
    LeastSpread,

    /// <summary>The one that is easiest to build, by the sizes of its parts and their spread.</summary>
    Best,
}

/// <summary>What lies beyond the last arm of a shunt-first prototype with a source of 1 ohm.</summary>
internal enum FarEnd
{
    /// <summary>A resistor of 1 ohm or less.</summary>
    Lower,

    /// <summary>A resistor of more.</summary>
    Higher,

    /// <summary>An open circuit after a shunt arm, or a short after a series one.</summary>
    Lossless,
}

/// <summary>
/// Insertion-loss synthesis. Behind a source of 1 ohm, the ladder's input admittance is (e + f) / (e - f). Two things
/// are free: the order of the transmission zeros, and the half plane of each root of f that is off the axis. The sign
/// of f(0) puts the load below or above the source. With no load, all the power is reflected and f(s) is e(-s).
/// </summary>
/// <param name="characteristic">One with at least one transmission zero at infinity.</param>
/// <param name="farEnd">The termination wanted.</param>
/// <param name="finish">Makes the prototype into the ladder whose values count.</param>
/// <param name="hertz">Where that ladder works, which decides whether its parts are past their self-resonance.</param>
internal sealed class LadderSynthesis(
    FactoredCharacteristic characteristic,
    FarEnd farEnd,
    Func<Ladder, Ladder> finish,
    double hertz
)
{
    // Limits on the two searches: retries times the order, and whole expansions times its square.
    private const int MaxRetryWork = 20_000;
    private const int MaxRefiningWork = 80_000;
    private const int MaxRefinements = 400;

    // An inductor is dearer and lossier than a capacitor: one fewer is worth twice the spread.
    private const double CostOfInductor = 0.7;

    // No spread outweighs a part that cannot be built. Short of that, a part that is 16 times as awkward is worth
    // twice the spread.
    private const double CostOfUnbuildable = 1000;
    private const double CostOfAwkwardness = 0.25;

    private readonly ImmutableArray<Complex> _movable =
        farEnd == FarEnd.Lossless
            ? []
            : [.. characteristic.ReflectionZeros.Where(zero => zero.Real != 0).OrderBy(zero => zero.Imaginary)];
    private int _bits =
        160 + (5 * characteristic.Order) + (2 * BitsLostTo(Roots.Squared(characteristic.Poles).ToArray()));
    private BigPolynomial? _denominator;

    /// <summary>Whether some f has the sign that the load needs. Only a real root can change that sign.</summary>
    public bool HasLoad => farEnd != FarEnd.Higher || _movable.Any(Roots.IsReal);

    /// <summary>Null where no choice that was tried gives positive parts.</summary>
    public Ladder? Find(Effort effort)
    {
        ImmutableArray<bool>[] starts = [.. Starts().Select(WithLoadsSign).DistinctBy(flips => string.Concat(flips))];
        int retries =
            effort == Effort.Glance ? characteristic.Order : MaxRetryWork / characteristic.Order / starts.Length;
        IEnumerable<Candidate> found = starts
            .Select(flips => Try(flips, SmallestInTheMiddle(), retries))
            .OfType<Candidate>();
        if (effort is Effort.Glance or Effort.Any)
        {
            return found.FirstOrDefault()?.Ladder;
        }

        double Cost(Candidate candidate) => CostOf(candidate.Ladder, effort);
        Candidate? best = found.MinBy(Cost);
        int allowed = Math.Min(MaxRefiningWork / (characteristic.Order * characteristic.Order), MaxRefinements);
        Candidate? Better(Candidate present) =>
            Neighbours(present)
                .TakeWhile(_ => allowed-- > 0)
                .Select(next => Try(next.Flips, next.Zeros, retries: 0))
                .FirstOrDefault(next => next is not null && Cost(next) < Cost(present));

        while (best is not null && Better(best) is { } better)
        {
            best = better;
        }

        return best?.Ladder;
    }

    /// <summary>How much a polynomial's coefficients blur its most crowded root.</summary>
    private static int BitsLostTo(Complex[] roots) =>
        (int)
            roots.Max(root =>
                roots
                    .Where(other => other != root)
                    .Sum(other => Math.Log2((root.Magnitude + other.Magnitude) / (root - other).Magnitude))
            );

    /// <summary>
    /// Every choice where there are few. Otherwise all on one side, and by turns, which makes a ladder nearly
    /// symmetric.
    /// </summary>
    private IEnumerable<ImmutableArray<bool>> Starts()
    {
        ImmutableArray<bool> Flips(Func<int, bool> isFlipped) =>
            [.. Enumerable.Range(0, _movable.Length).Select(isFlipped)];
        return _movable.Length <= 4
            ? Enumerable.Range(0, 1 << _movable.Length).Select(bits => Flips(i => ((bits >> i) & 1) == 1))
            : [Flips(_ => false), Flips(_ => true), Flips(i => i % 2 == 0), Flips(i => i % 2 == 1)];
    }

    private IEnumerable<(ImmutableArray<bool> Flips, ImmutableList<double> Zeros)> Neighbours(Candidate around)
    {
        (ImmutableArray<bool> flips, ImmutableList<double> zeros, _) = around;
        IEnumerable<(ImmutableArray<bool>, ImmutableList<double>)> swaps =
            from distance in Enumerable.Range(1, zeros.Count)
            from i in Enumerable.Range(0, zeros.Count - distance)
            where zeros[i] != zeros[i + distance]
            select (flips, zeros.SetItem(i, zeros[i + distance]).SetItem(i + distance, zeros[i]));
        return flips.Select((flip, i) => (WithLoadsSign(flips.SetItem(i, !flip)), zeros)).Concat(swaps);
    }

    /// <summary>
    /// The first real root, which sorts first, goes where the load needs it. With f(0) = 0 the ends are equal either
    /// way.
    /// </summary>
    private ImmutableArray<bool> WithLoadsSign(ImmutableArray<bool> flips) =>
        _movable is [{ Imaginary: 0 }, ..] && !characteristic.ReflectionZeros.Contains(0)
            ? flips.SetItem(
                0,
                (flips.Where((flip, i) => flip && i > 0 && _movable[i].IsReal()).Count() % 2 == 1)
                    != (farEnd == FarEnd.Higher)
            )
            : flips;

    /// <summary>
    /// Zeros near the passband drive the end capacitors negative, so they go in the middle. An even number of arms
    /// before them keeps every resonator in a series arm.
    /// </summary>
    private ImmutableList<double> SmallestInTheMiddle()
    {
        double[] descending = [.. characteristic.TransmissionZeros.OrderDescending()];
        int atInfinity = characteristic.Order - (2 * descending.Length) - 1,
            before = 2 * ((atInfinity + 1) / 4);
        return
        [
            .. Enumerable.Repeat(double.PositiveInfinity, before),
            .. descending.Where((_, i) => i % 2 == 0),
            .. descending.Where((_, i) => i % 2 == 1).Reverse(),
            .. Enumerable.Repeat(double.PositiveInfinity, atInfinity - before),
        ];
    }

    private Candidate? Try(ImmutableArray<bool> flips, ImmutableList<double> zeros, int retries)
    {
        for (; _bits < 16_000; (_bits, _denominator) = (2 * _bits, null))
        {
            BigPolynomial e = _denominator ??=
                farEnd == FarEnd.Lossless
                    ? BigPolynomial.WithRoots(characteristic.Poles, _bits)
                    : characteristic.Denominator(_bits);
            BigPolynomial f =
                farEnd == FarEnd.Lossless
                    ? e.Mirrored()
                    : characteristic.Reflection(
                        characteristic
                            .ReflectionZeros.Where(zero => zero.Real == 0)
                            .Concat(_movable.Zip(flips, (zero, flip) => flip ? -Complex.Conjugate(zero) : zero)),
                        _bits
                    );
            var admittance = new Immittance(e + f, (e - f).Truncated(characteristic.Order - 1));
            var expansion = new Expansion(retries);
            Extraction? extraction = expansion.Expand(admittance, zeros);
            if (expansion.IsAccurate && e.Degree == f.Degree)
            {
                double load =
                    admittance.Top[0].Sign == 0
                        ? double.PositiveInfinity
                        : (admittance.Bottom[0] / admittance.Top[0]).ToDouble();
                return extraction is null
                    ? null
                    : new(flips, extraction.Zeros, finish(new Ladder(Placement.Shunt, [.. extraction.Arms], 1, load)));
            }
        }

        throw new CannotMeetException(
            "order",
            "the ladder's values could not be computed accurately",
            "Lower the order."
        );
    }

    /// <summary>The cost is rounded, so that a choice between mirror images does not hang on the last bit.</summary>
    private double CostOf(Ladder ladder, Effort effort)
    {
        double cost = Math.Log(ladder.Spread(PartKind.Inductor) * ladder.Spread(PartKind.Capacitor));
        cost += CostOfInductor * ladder.Parts.Count(part => part.Kind == PartKind.Inductor);
        if (effort == Effort.Best)
        {
            cost += CostOfAwkwardness * Practicality.Awkwardness(ladder, hertz);
            cost += Practicality.CanBeBuilt(ladder, hertz) ? 0 : CostOfUnbuildable;
        }

        return Math.Round(cost, 6);
    }

    private sealed record Candidate(ImmutableArray<bool> Flips, ImmutableList<double> Zeros, Ladder Ladder);
}
