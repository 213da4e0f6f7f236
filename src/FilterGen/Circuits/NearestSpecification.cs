using FilterGen.Design.Families;
using FilterGen.Design.Iir;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>For a design without a ladder: the least change to each key that is seen to give it one.</summary>
internal sealed class NearestSpecification(PrototypeFilter filter, CircuitOptions options)
{
    private const double MaxAttenuationDb = 400;
    private const int MaxOrdersAway = 8;

    public string Remedy(Obstacle obstacle)
    {
        string[] changes =
        [
            .. new[]
            {
                obstacle.IsNegativePart ? Attenuation() : null,
                Order(),
                obstacle.IsNegativePart ? Ripple() : null,
                Zeros(),
                OtherFamily(),
            }
                .OfType<string>()
                .Take(3),
        ];
        return changes.Length == 0
            ? "No change to one key was found to cure that. Use an odd order of a family without finite zeros."
            : $"The nearest specification that has a ladder has {string.Join(", or ", changes)}.";
    }

    /// <summary>The first whole number from <paramref name="low"/> that works, given that all after it do.</summary>
    private static double? Least(Func<double, bool> works, double low, double high)
    {
        double found = Math.Floor(
            Search.Root(
                value => works(Math.Ceiling(value)) ? 1 : double.NegativeInfinity,
                low,
                low,
                high,
                tolerance: 0.9,
                firstStep: 4
            )
        );
        return new[] { found, found + 1, found + 2 }
            .Where(value => value <= high && works(value))
            .Cast<double?>()
            .FirstOrDefault();
    }

    private string? Attenuation() =>
        filter.Family.StopbandRipples
        && Least(
            db => Works(filter.Family, filter.Sizing.WithLosses(filter.Sizing.RippleDb, db)),
            Math.Floor(filter.Sizing.AttenuationDb) + 1,
            MaxAttenuationDb
        )
            is { } least
            ? Invariant($"attenuation = \"{least} dB\"")
            : null;

    private string? Ripple() =>
        filter.Family.TakesRipple && filter.Sizing is not EdgeSizing { HasRipple: false }
            ? new[] { 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 3 }
                .Where(db =>
                    db > filter.Sizing.RippleDb * (1 + 1e-9)
                    && db < filter.Sizing.AttenuationDb
                    && Works(filter.Family, filter.Sizing.WithLosses(db, filter.Sizing.AttenuationDb))
                )
                .Select(db => Invariant($"ripple = \"{db} dB\""))
                .FirstOrDefault()
            : null;

    /// <summary>A mask without an order has tried the higher ones already.</summary>
    private string? Order()
    {
        int order = filter.DesignAnalog().Prototype.Characteristic.Order;
        return filter.Sizing is MaskSizing { Order: null } || filter.Family.OnlyOrder is not null
            ? null
            : Enumerable
                .Range(1, MaxOrdersAway)
                .SelectMany(distance => new[] { order - distance, order + distance })
                .Where(other =>
                    other >= 1
                    && other <= filter.Family.HighestOrder
                    && Works(filter.Family, filter.Sizing.WithOrder(other))
                )
                .Select(other => Invariant($"order = {other}"))
                .FirstOrDefault();
    }

    private string? Zeros() =>
        filter.Family is not PolynomialFamily { Zeros: var zeros } family ? null
        : zeros.Pairs > 0
            ? Enumerable
                .Range(1, zeros.Pairs - 1)
                .Reverse()
                .Where(pairs => Works(family with { Zeros = zeros with { Pairs = pairs } }, filter.Sizing))
                .Select(pairs => Invariant($"zeros = {pairs}"))
                .FirstOrDefault()
        : zeros
            .Hertz.Where(hertz =>
                Works(family with { Zeros = zeros with { Hertz = zeros.Hertz.Remove(hertz) } }, filter.Sizing)
            )
            .Select(hertz => $"no zero at {Quantity.Hertz(hertz)}")
            .FirstOrDefault();

    private string? OtherFamily() =>
        filter.Sizing is not MaskSizing
            ? null
            : new Family[] { new Elliptic(), new Chebyshev() }
                .Where(family => family.Key != filter.Family.Key && Works(family, filter.Sizing))
                .Select(family => $"family = \"{family.Key}\"")
                .FirstOrDefault();

    private bool Works(Family family, Sizing sizing)
    {
        try
        {
            return new LadderPlanner(
                new PrototypeFilter(family, filter.Band, sizing, SampleRate: null, GainDb: 0),
                options,
                Effort.Glance
            )
                .Plans()
                .Any();
        }
        catch (CannotMeetException)
        {
            return false;
        }
    }
}
