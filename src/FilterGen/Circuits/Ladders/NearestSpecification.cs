using FilterGen.Design.Families;
using FilterGen.Design.Iir;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Ladders;

/// <summary>For a design without a ladder: the least change to each key that is seen to give it one.</summary>
/// <param name="filter">What the specification asks for.</param>
/// <param name="order">The order of its analog design.</param>
/// <param name="options">What the target asks for.</param>
internal sealed class NearestSpecification(PrototypeFilter filter, int order, CircuitOptions options)
{
    private const double MaxAttenuationDb = 400;
    private const int MaxOrdersAway = 8;
    private const int MaxChanges = 3;

    // A ripple must be greater than the given one by more than rounding.
    private const double MinRippleGrowth = 1 + 1e-9;

    private static readonly double[] RipplesDb = [0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 3];

    private Sizing Sizing => filter.Sizing;

    public string Remedy(Obstacle obstacle)
    {
        string?[] candidates =
        [
            obstacle.IsNegativePart ? MoreAttenuation() : null,
            OtherOrder(),
            obstacle.IsNegativePart ? MoreRipple() : null,
            FewerZeros(),
            OtherFamily(),
        ];
        string[] changes = [.. candidates.OfType<string>().Take(MaxChanges)];
        return changes.Length == 0
            ? "No change to one key was found to cure that. Use an odd order of a family without finite zeros."
            : $"The nearest specification that has a ladder has {string.Join(", or ", changes)}.";
    }

    /// <summary>The first whole number from <paramref name="low"/> that works, given that all after it do.</summary>
    private static double? Least(Func<double, bool> works, double low, double high)
    {
        double Sign(double value) => works(Math.Ceiling(value)) ? 1 : double.NegativeInfinity;
        double found = Math.Floor(ScalarSearch.Root(Sign, low, low, high, tolerance: 0.9, firstStep: 4));

        // The root is only known to within about 1.
        foreach (double value in new[] { found, found + 1, found + 2 })
        {
            if (value <= high && works(value))
            {
                return value;
            }
        }

        return null;
    }

    private string? MoreAttenuation()
    {
        if (!filter.Family.StopbandRipples)
        {
            return null;
        }

        bool Works(double db) => HasLadder(filter.Family, Sizing.WithLosses(Sizing.RippleDb, db));
        double? least = Least(Works, Math.Floor(Sizing.AttenuationDb) + 1, MaxAttenuationDb);
        return least is null ? null : Invariant($"attenuation = \"{least} dB\"");
    }

    private string? MoreRipple()
    {
        if (!filter.Family.TakesRipple || Sizing is EdgeSizing { HasRipple: false })
        {
            return null;
        }

        return RipplesDb
            .Where(db => db > Sizing.RippleDb * MinRippleGrowth && db < Sizing.AttenuationDb)
            .Where(db => HasLadder(filter.Family, Sizing.WithLosses(db, Sizing.AttenuationDb)))
            .Select(db => Invariant($"ripple = \"{db} dB\""))
            .FirstOrDefault();
    }

    private string? OtherOrder()
    {
        // A mask without an order has tried the higher ones already.
        if (Sizing is MaskSizing { Order: null } || filter.Family.OnlyOrder is not null)
        {
            return null;
        }

        return Enumerable
            .Range(1, MaxOrdersAway)
            .SelectMany(distance => new[] { order - distance, order + distance })
            .Where(other => other >= 1 && other <= filter.Family.HighestOrder)
            .Where(other => HasLadder(filter.Family, Sizing.WithOrder(other)))
            .Select(other => Invariant($"order = {other}"))
            .FirstOrDefault();
    }

    private string? FewerZeros()
    {
        if (filter.Family is not PolynomialFamily { Zeros: var zeros } family)
        {
            return null;
        }

        if (zeros.Pairs > 0)
        {
            return Enumerable
                .Range(1, zeros.Pairs - 1)
                .Reverse()
                .Where(pairs => HasLadder(family with { Zeros = zeros with { Pairs = pairs } }, Sizing))
                .Select(pairs => Invariant($"zeros = {pairs}"))
                .FirstOrDefault();
        }

        Family Without(double hertz) => family with { Zeros = zeros with { Hertz = zeros.Hertz.Remove(hertz) } };
        return zeros
            .Hertz.Where(hertz => HasLadder(Without(hertz), Sizing))
            .Select(hertz => $"no zero at {Quantity.Hertz(hertz)}")
            .FirstOrDefault();
    }

    private string? OtherFamily()
    {
        if (Sizing is not MaskSizing)
        {
            return null;
        }

        Family[] others = [new Elliptic(), new Chebyshev()];
        return others
            .Where(family => family.Key != filter.Family.Key && HasLadder(family, Sizing))
            .Select(family => $"family = \"{family.Key}\"")
            .FirstOrDefault();
    }

    private bool HasLadder(Family family, Sizing sizing)
    {
        try
        {
            var variant = new PrototypeFilter(family, filter.Band, sizing, SampleRate: null, GainDb: 0);
            return new LadderPlanner(variant, variant.DesignAnalog(), options, Effort.Glance).Plans().Any();
        }
        catch (CannotMeetException)
        {
            return false;
        }
    }
}
