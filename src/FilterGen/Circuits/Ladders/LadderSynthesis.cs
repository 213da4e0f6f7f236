using System.Numerics;
using FilterGen.Circuits.Netlists;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Ladders;

/// <summary>
/// Insertion-loss synthesis. With e and f as in <see cref="Characteristic"/>, the ladder's input admittance behind a
/// source of 1 ohm is (e + f) / (e - f), and <see cref="Expansion"/> takes the parts off that one by one. Two things
/// are free: the order of the transmission zeros, and the half plane of each root of f that is off the axis. The sign
/// of f(0) puts the load below or above the source. With no load, all the power is reflected and f(s) is e(-s).
/// </summary>
/// <param name="characteristic">One with at least one transmission zero at infinity.</param>
/// <param name="farEnd">The termination wanted.</param>
/// <param name="denormalise">Takes a prototype, for 1 ohm and 1 rad/s, to the real band and resistance.</param>
/// <param name="hertz">Where that ladder works, which decides whether its parts are past their self-resonance.</param>
internal sealed class LadderSynthesis(
    FactoredCharacteristic characteristic,
    FarEnd farEnd,
    Func<Ladder, Ladder> denormalise,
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

    // With up to this many roots to flip, every choice is tried.
    private const int MaxRootsForEveryChoice = 4;

    // The precision starts from these, and is doubled until the expansion is accurate.
    private const int BaseBits = 160;
    private const int BitsPerOrder = 5;
    private const int MaxBits = 16_000;

    // These are the roots of f that may lie in either half plane. A choice has a flag for each, true to flip it.
    private readonly ImmutableArray<Complex> _movable =
        farEnd == FarEnd.Lossless
            ? []
            : [.. characteristic.FindReflectionZeros().Where(zero => zero.Real != 0).OrderBy(zero => zero.Imaginary)];
    private int _bits =
        BaseBits
        + (BitsPerOrder * characteristic.Order)
        + (2 * BitsLostTo([.. Roots.Squared(characteristic.FindPoles())]));
    private BigPolynomial? _denominator;

    /// <summary>Whether some f has the sign that the load needs. Only a real root can change that sign.</summary>
    public bool HasLoad => farEnd != FarEnd.Higher || _movable.Any(Roots.IsReal);

    private int Order => characteristic.Order;

    /// <summary>Finds a ladder; null where no choice that was tried gives positive parts.</summary>
    public Ladder? Find(Effort effort)
    {
        ImmutableArray<bool>[] starts = DistinctStarts();
        int retries = effort == Effort.Glance ? Order : MaxRetryWork / Order / starts.Length;
        IEnumerable<Candidate> found = starts
            .Select(flips => Try(new Choice(flips, SmallestInTheMiddle()), retries))
            .OfType<Candidate>();
        if (effort is Effort.Glance or Effort.Any)
        {
            return found.FirstOrDefault()?.Ladder;
        }

        Candidate? best = found.MinBy(candidate => CostOf(candidate.Ladder, effort));
        return best is null ? null : Refine(best, effort).Ladder;
    }

    /// <summary>How much a polynomial's coefficients blur its most crowded root.</summary>
    private static int BitsLostTo(Complex[] roots)
    {
        double BitsLost(Complex root) =>
            roots
                .Where(other => other != root)
                .Sum(other => Math.Log2((root.Magnitude + other.Magnitude) / (root - other).Magnitude));

        return (int)roots.Max(BitsLost);
    }

    /// <summary>The load of a prototype is its input impedance at DC.</summary>
    private static double LoadOf(Immittance admittance) =>
        admittance.Top[0].Sign == 0 ? double.PositiveInfinity : (admittance.Bottom[0] / admittance.Top[0]).ToDouble();

    /// <summary>Moves to the first cheaper neighbour, until there is none or the work runs out.</summary>
    private Candidate Refine(Candidate best, Effort effort)
    {
        int allowed = Math.Min(MaxRefiningWork / (Order * Order), MaxRefinements);
        var untried = new Queue<Choice>(Neighbours(best.Choice));
        for (int tried = 0; tried < allowed && untried.Count > 0; tried++)
        {
            Candidate? next = Try(untried.Dequeue(), retries: 0);
            if (next is not null && CostOf(next.Ladder, effort) < CostOf(best.Ladder, effort))
            {
                best = next;
                untried = new Queue<Choice>(Neighbours(best.Choice));
            }
        }

        return best;
    }

    private ImmutableArray<bool>[] DistinctStarts()
    {
        List<ImmutableArray<bool>> distinct = [];
        foreach (ImmutableArray<bool> flips in Starts().Select(WithLoadsSign))
        {
            if (!distinct.Exists(other => other.SequenceEqual(flips)))
            {
                distinct.Add(flips);
            }
        }

        return [.. distinct];
    }

    /// <summary>
    /// Every choice where there are few. Otherwise all on one side, and by turns, which makes a ladder nearly
    /// symmetric.
    /// </summary>
    private IEnumerable<ImmutableArray<bool>> Starts()
    {
        ImmutableArray<bool> Flips(Func<int, bool> isFlipped) =>
            [.. Enumerable.Range(0, _movable.Length).Select(isFlipped)];
        return _movable.Length <= MaxRootsForEveryChoice
            ? Enumerable.Range(0, 1 << _movable.Length).Select(bits => Flips(i => ((bits >> i) & 1) == 1))
            : [Flips(_ => false), Flips(_ => true), Flips(i => i % 2 == 0), Flips(i => i % 2 == 1)];
    }

    /// <summary>The choices with one root flipped, and then those with two zeros swapped, the nearest first.</summary>
    private IEnumerable<Choice> Neighbours(Choice around)
    {
        (ImmutableArray<bool> flips, ImmutableList<double> zeros) = around;
        for (int i = 0; i < flips.Length; i++)
        {
            yield return around with
            {
                Flips = WithLoadsSign(flips.SetItem(i, !flips[i])),
            };
        }

        for (int distance = 1; distance < zeros.Count; distance++)
        {
            for (int i = 0; i + distance < zeros.Count; i++)
            {
                int j = i + distance;
                if (zeros[i] != zeros[j])
                {
                    yield return around with
                    {
                        Zeros = zeros.SetItem(i, zeros[j]).SetItem(j, zeros[i]),
                    };
                }
            }
        }
    }

    /// <summary>
    /// The first real root, which sorts first, goes where the load needs it. With f(0) = 0 the ends are equal either
    /// way.
    /// </summary>
    private ImmutableArray<bool> WithLoadsSign(ImmutableArray<bool> flips)
    {
        if (_movable is not [{ Imaginary: 0 }, ..] || characteristic.FindReflectionZeros().Contains(0))
        {
            return flips;
        }

        // Each real root that is flipped changes the sign of f(0), and a higher load needs an odd number of changes.
        int othersFlipped = Enumerable.Range(1, flips.Length - 1).Count(i => flips[i] && _movable[i].IsReal());
        int wantedParity = farEnd == FarEnd.Higher ? 1 : 0;
        return flips.SetItem(0, othersFlipped % 2 != wantedParity);
    }

    /// <summary>
    /// Zeros near the passband drive the end capacitors negative, so they go in the middle. An even number of arms
    /// before them keeps every resonator in a series arm.
    /// </summary>
    private ImmutableList<double> SmallestInTheMiddle()
    {
        double[] descending = [.. characteristic.TransmissionZeros.OrderDescending()];
        int atInfinity = Order - (2 * descending.Length) - 1;
        int before = 2 * ((atInfinity + 1) / 4);
        return
        [
            .. Enumerable.Repeat(double.PositiveInfinity, before),
            .. descending.Where((_, i) => i % 2 == 0),
            .. descending.Where((_, i) => i % 2 == 1).Reverse(),
            .. Enumerable.Repeat(double.PositiveInfinity, atInfinity - before),
        ];
    }

    /// <summary>Expands a choice, at as many bits as that takes; null if it has a negative part.</summary>
    private Candidate? Try(Choice choice, int retries)
    {
        while (_bits < MaxBits)
        {
            BigPolynomial e = Denominator();
            BigPolynomial f = farEnd == FarEnd.Lossless ? e.Mirrored() : Reflection(choice.Flips);
            var admittance = new Immittance(e + f, (e - f).Truncated(Order - 1));
            var expansion = new Expansion(retries);
            Extraction? extraction = expansion.Expand(admittance, choice.Zeros);
            if (!expansion.IsAccurate || e.Degree != f.Degree)
            {
                _bits *= 2;
                _denominator = null;
                continue;
            }

            if (extraction is null)
            {
                return null;
            }

            var prototype = new Ladder(Placement.Shunt, [.. extraction.Arms], SourceOhms: 1, LoadOf(admittance));
            return new Candidate(choice with { Zeros = extraction.Zeros }, denormalise(prototype));
        }

        throw new CannotMeetException(
            "order",
            "the ladder's values could not be computed accurately",
            "Lower the order."
        );
    }

    /// <summary>The polynomial e, at the present precision.</summary>
    private BigPolynomial Denominator()
    {
        _denominator ??=
            farEnd == FarEnd.Lossless
                ? BigPolynomial.WithRoots(characteristic.FindPoles(), _bits)
                : characteristic.Denominator(_bits);
        return _denominator;
    }

    /// <summary>The polynomial f, with some of its roots mirrored in the imaginary axis.</summary>
    private BigPolynomial Reflection(ImmutableArray<bool> flips)
    {
        IEnumerable<Complex> onAxis = characteristic.FindReflectionZeros().Where(zero => zero.Real == 0);
        IEnumerable<Complex> placed = _movable.Zip(flips, (zero, flip) => flip ? -Complex.Conjugate(zero) : zero);
        return characteristic.Reflection(onAxis.Concat(placed), _bits);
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

    /// <summary>Which roots of f are flipped, and the order of the transmission zeros.</summary>
    private sealed record Choice(ImmutableArray<bool> Flips, ImmutableList<double> Zeros);

    /// <summary>A ladder of positive parts, and the choice that gave it.</summary>
    private sealed record Candidate(Choice Choice, Ladder Ladder);
}
