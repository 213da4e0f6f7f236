using FilterGen.Design.Families;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;

namespace FilterGen.Specs;

/// <summary>
/// Reads a filter of a family with an order: first each key alone, then which way of sizing they make together.
/// </summary>
internal sealed class PrototypeReader(FilterTable filter)
{
    private const double HalfPowerDb = 3.0102999566398;

    private readonly TableReader _table = filter.Table;

    /// <param name="name">Null where the family is missing or unknown; the other keys are still checked.</param>
    public PrototypeFilter? Read(string? name)
    {
        Family? family = name is null ? null : new FamilyReader(_table, filter.Problems).Read(name);
        var keys = new BandKeys(_table, filter.SampleRate);
        int? order = family?.OnlyOrder is { } only
            ? OnlyOrder(only)
            : _table.Integer("order", 1, family?.HighestOrder ?? Family.MaxOrder);
        CheckZeros(family?.NamedZeros ?? [], keys.Band, keys.Passband ?? keys.Cutoff);
        if (filter.AllKeysKnown && family is not null)
        {
            CheckWayOfSizing(family, keys);
        }

        return filter.Problems.Count > 0
            ? null
            : new PrototypeFilter(
                family!,
                keys.Band!.Value,
                keys.Mask is { } mask ? new MaskSizing(mask, order) : SizeByEdge(order!.Value, keys),
                filter.SampleRate,
                filter.GainDb
            );
    }

    private static EdgeSizing SizeByEdge(int order, BandKeys keys)
    {
        var levels = new LossLevels(
            LossLevels.FromDecibels(keys.Ripple ?? HalfPowerDb),
            LossLevels.FromDecibels(keys.Attenuation ?? HalfPowerDb)
        );
        double level =
            keys.Cutoff is not null ? LossLevels.HalfPower
            : keys.Passband is not null ? levels.Pass
            : levels.Stop;
        return new(
            order,
            keys.Band!.Value,
            (keys.Cutoff ?? keys.Passband ?? keys.Stopband)!.Value,
            level,
            levels,
            keys.Ripple is not null
        );
    }

    private int OnlyOrder(int order)
    {
        if (_table.Integer("order", 1, Family.MaxOrder) is { } given && given != order)
        {
            _table.Reject(
                "order",
                Invariant($"the characteristic has order {order}. Write that, or leave the order out.")
            );
        }

        return order;
    }

    private void CheckZeros(ImmutableArray<double> zeros, Band? band, ImmutableArray<double>? passEdges)
    {
        foreach (double zero in zeros)
        {
            if (BandKeys.BeyondNyquist("zero", zero, filter.SampleRate) is { } fault)
            {
                _table.Reject("zeros", fault);
            }
            else if (
                band is { } known
                && passEdges is { } edges
                && BandTransform.Through(known, edges).ToPrototype(zero) <= 1 + 1e-12
            )
            {
                _table.Reject(
                    "zeros",
                    $"the zero at {Quantity.Hertz(zero)} lies in the passband. "
                        + $"Move it {BandKeys.StopbandPlace(known)} "
                        + $"{UserText.List([.. edges.Select(Quantity.Hertz)], "to")}."
                );
            }
        }
    }

    private void CheckWayOfSizing(Family family, BandKeys keys)
    {
        string[] ripple = family.PassbandRipples || (family.TakesRipple && _table.Has("ripple")) ? ["ripple"] : [],
            attenuation = family.StopbandRipples ? ["attenuation"] : [];
        string[] order = family.OnlyOrder is null || _table.Has("order") ? ["order"] : [];
        List<string[]> ways =
        [
            [.. order, "cutoff", .. ripple, .. attenuation],
            [.. order, "passband", "ripple", .. attenuation],
            [.. SharedKeys.OfMask],
        ];
        if (family is { StopbandRipples: true, TakesRipple: false })
        {
            ways.Add([.. order, "stopband", "attenuation"]);
        }

        keys.RequireOneOf(
            "order",
            [.. ways, [.. SharedKeys.OfMask, "order"]],
            $"Size {family.Key} by {string.Join("; or by ", ways.Select(way => UserText.List(way, "and")))}."
        );
    }
}
