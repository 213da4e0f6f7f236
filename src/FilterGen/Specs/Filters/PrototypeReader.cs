using System.Diagnostics;
using FilterGen.Design.Families;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;
using FilterGen.Specs.Families;
using static FilterGen.Keys.MaskKeys;

namespace FilterGen.Specs.Filters;

/// <summary>Reads an IIR filter: first each key alone, then which way of sizing they make together.</summary>
internal static class PrototypeReader
{
    private const double HalfPowerDb = 3.0102999566398;
    private const string FamiliesText = "one with an order, such as butterworth";

    // In the prototype the passband ends at 1. The excess allows for rounding in the band transform.
    private const double PassbandEnd = 1 + 1e-12;

    private static readonly KeySet Keys = new([BandKeys.BandKey, .. BandKeys.Sizing]);

    public static IntegerKey Order { get; } =
        Keys.Add(
            new IntegerKey("order", 1, Family.MaxOrder)
            {
                Help = "The low-pass prototype's order; a band filter has twice the poles.",
                Details = "SciPy counts it in the same way. [Some families](families.md#limits) have a lower limit.",
                DefaultHelp = "the least that meets the mask",
            }
        );

    public static FilterKind Kind { get; } =
        new(
            [.. FamilyReader.Words],
            [
                new("IIR families", "specification.md#ways-to-size-a-filter", Keys)
                {
                    Families = FamilyReader.Names,
                    FamiliesText = FamiliesText,
                },
                .. FamilyReader.Groups,
                new("Transmission zeros", "families.md#transmission-zeros", ZerosReader.Keys)
                {
                    Families = ZerosReader.Families,
                    FamiliesText = FamiliesText,
                },
            ],
            Read
        );

    /// <summary>Gives null where a problem was recorded.</summary>
    /// <param name="filter">The table.</param>
    /// <param name="name">Null where the family is missing or unknown; the other keys are still checked.</param>
    public static PrototypeFilter? Read(FilterTable filter, string? name)
    {
        Family? family = name is null ? null : FamilyReader.Read(name, filter.Table, filter.Problems);
        BandSettings bands = BandKeys.Read(filter);
        int? order = ReadOrder(filter.Table, family);
        if (family is null)
        {
            return null;
        }

        CheckZeros(filter, family.NamedZeros, bands);
        if (filter.ReportsMissingKeys)
        {
            CheckWayOfSizing(filter.Table, family);
        }

        if (filter.HasProblems || bands.Band is not { } band)
        {
            return null;
        }

        return new PrototypeFilter(
            family,
            band,
            bands.Mask is { } mask ? new MaskSizing(mask, order) : SizeByEdge(order, band, bands),
            filter.SampleRate,
            filter.GainDb
        );
    }

    private static int? ReadOrder(TableReader table, Family? family)
    {
        if (family?.OnlyOrder is not { } only)
        {
            return table.Read(Order with { Max = family?.HighestOrder ?? Order.Max });
        }

        if (table.Read(Order) is { } given && given != only)
        {
            table.Reject(Order, Invariant($"the characteristic has order {only}. Write that, or leave the order out."));
        }

        return only;
    }

    private static EdgeSizing SizeByEdge(int? order, Band band, BandSettings bands)
    {
        var levels = new LossLevels(
            LossLevels.FromDecibels(bands.Ripple ?? HalfPowerDb),
            LossLevels.FromDecibels(bands.Attenuation ?? HalfPowerDb)
        );
        EdgeSizing At(int known, ImmutableArray<double> edges, double level) =>
            new(known, band, edges, level, levels, bands.Ripple is not null);

        return (order, bands) switch
        {
            (int known, { Cutoff: { } edges }) => At(known, edges, LossLevels.HalfPower),
            (int known, { Passband: { } edges }) => At(known, edges, levels.Pass),
            (int known, { Stopband: { } edges }) => At(known, edges, levels.Stop),
            _ => throw new UnreachableException("Every way of sizing without a mask has an order and an edge."),
        };
    }

    private static void CheckZeros(FilterTable filter, ImmutableArray<double> zeros, BandSettings bands)
    {
        foreach (double zero in zeros)
        {
            if ((filter.BeyondNyquist("zero", zero) ?? InPassband(zero, bands)) is { } fault)
            {
                filter.Table.Reject(ZerosReader.Frequencies, fault);
            }
        }
    }

    /// <summary>What is wrong with a zero in the passband; null unless it is known to lie there.</summary>
    private static string? InPassband(double zero, BandSettings bands)
    {
        if (bands.Band is not { } band || (bands.Passband ?? bands.Cutoff) is not { } edges)
        {
            return null;
        }

        bool isInPassband = BandTransform.Through(band, edges).ToPrototype(zero) <= PassbandEnd;
        if (!isInPassband)
        {
            return null;
        }

        string passband = UserText.List([.. edges.Select(Quantity.Hertz)], "to");
        return $"the zero at {Quantity.Hertz(zero)} lies in the passband. "
            + $"Move it {BandKeys.StopbandPlace(band)} {passband}.";
    }

    private static void CheckWayOfSizing(TableReader table, Family family)
    {
        // Each of these holds its key if the family needs it, and is otherwise empty.
        Key[] ripple = family.PassbandRipples || (family.TakesRipple && table.Has(Ripple)) ? [Ripple] : [];
        Key[] attenuation = family.StopbandRipples ? [Attenuation] : [];
        Key[] order = family.OnlyOrder is null || table.Has(Order) ? [Order] : [];
        List<Key[]> ways =
        [
            [.. order, BandKeys.Cutoff, .. ripple, .. attenuation],
            [.. order, Passband, Ripple, .. attenuation],
            [.. MaskKeys.All],
        ];
        if (family is { StopbandRipples: true, TakesRipple: false })
        {
            ways.Add([.. order, Stopband, Attenuation]);
        }

        string inWords = string.Join("; or by ", ways.Select(way => UserText.List(way.Names(), "and")));
        Key[] maskWithOrder = [.. MaskKeys.All, Order];
        BandKeys.RequireOneOf(table, Order, [.. ways, maskWithOrder], $"Size {family.Key} by {inWords}.");
    }
}
