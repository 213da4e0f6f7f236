using FilterGen.Design;
using FilterGen.Design.Families;
using FilterGen.Formats;
using FilterGen.Numerics;

namespace FilterGen.Specs;

/// <summary>Reads [filter]: first each key alone, then which way of sizing they make together.</summary>
/// <param name="table">The table.</param>
/// <param name="problems">Where it records faults.</param>
/// <param name="forComparison">Whether only a mask is needed, and no family.</param>
internal sealed class FilterTableReader(TableReader table, Problems problems, bool forComparison)
{
    public const double LowestHz = 1e-9;
    public const double HighestHz = 1e15;

    private const double HalfPowerDb = 3.0102999566398;

    private static readonly ImmutableArray<string> MaskKeys = ["passband", "stopband", "ripple", "attenuation"];
    private static readonly ImmutableArray<string> SizingKeys = ["order", "passband", "stopband", "cutoff", "ripple", "attenuation"];

    public static ImmutableArray<string> Keys { get; } = ["family", "band", "sample_rate", "gain", .. SizingKeys, .. FamilyReader.Keys];

    /// <summary>Null where a problem was recorded.</summary>
    public FilterDesign? Read()
    {
        int before = problems.Count;
        table.RejectUnknown(Keys, SpecificationReader.Misplaced);
        bool allKeysKnown = problems.Count == before;

        Family? family = new FamilyReader(table, problems).Read(whenMissing: forComparison ? Family.All[0] : null);
        Band? band = table.Has("band") ? table.Choice<Band>("band") : Band.Lowpass;
        double? sampleRate = table.Measure("sample_rate", Unit.Hertz, LowestHz, HighestHz);
        double gain = table.Measure("gain", Unit.Decibel, -120, 120) ?? 0;
        int? order = family?.OnlyOrder is { } only ? OnlyOrder(only) : table.Integer("order", 1, family?.HighestOrder ?? Sizing.MaxOrder);
        double? ripple = table.Measure("ripple", Unit.Decibel, 1e-9, 100), attenuation = table.Measure("attenuation", Unit.Decibel, 1e-3, 1000);
        ImmutableArray<double>? passband = Edges("passband", band, sampleRate), stopband = Edges("stopband", band, sampleRate), cutoff = Edges("cutoff", band, sampleRate);

        if (gain != 0 && !table.Has("sample_rate"))
        {
            table.Reject("gain", "only a digital filter has a gain. Add a sample_rate, or remove it.");
        }

        CheckLosses(ripple, attenuation);
        CheckZeros(family?.NamedZeros ?? [], band, passband ?? cutoff, sampleRate);
        if (band is { } known && passband is { } pass && stopband is { } stop)
        {
            CheckTransitions(known, pass, stop);
        }

        // A misspelt key would otherwise be reported a second time, as missing.
        if (allKeysKnown && forComparison)
        {
            Array.ForEach([.. MaskKeys.Where(key => !table.Has(key))], key => table.Reject(key, $"this key is missing. Families are compared on a mask: {UserText.List(MaskKeys, "and")}."));
        }
        else if (allKeysKnown && !table.Has("family"))
        {
            table.Reject("family", $"this key is missing. {UserText.Suggest("", FamilyReader.Names)}");
        }
        else if (allKeysKnown && family is not null)
        {
            CheckWayOfSizing(family);
        }

        if (problems.Count > before)
        {
            return null;
        }

        Sizing sizing = passband is { } p && stopband is { } s
            ? new MaskSizing(new Mask(band!.Value, p, s, ripple!.Value, attenuation!.Value), order)
            : SizeByEdge(order!.Value, band!.Value, (cutoff ?? passband ?? stopband)!.Value, ripple, attenuation);
        return new FilterDesign(family!, band.Value, sizing, sampleRate, gain);
    }

    private static string StopbandPlace(Band band) => band switch { Band.Lowpass => "above", Band.Highpass => "below", Band.Bandpass => "outside", _ => "inside" };

    private EdgeSizing SizeByEdge(int order, Band band, ImmutableArray<double> edges, double? ripple, double? attenuation)
    {
        var levels = new LossLevels(LossLevels.FromDecibels(ripple ?? HalfPowerDb), LossLevels.FromDecibels(attenuation ?? HalfPowerDb));
        return new(order, band, edges, table.Has("cutoff") ? LossLevels.HalfPower : table.Has("passband") ? levels.Pass : levels.Stop, levels, ripple is not null);
    }

    private ImmutableArray<double>? Edges(string key, Band? band, double? sampleRate)
    {
        if (table.Measures(key, Unit.Hertz, LowestHz, HighestHz) is not { } edges || band is not { } known)
        {
            return null;
        }

        string? fault = edges switch
        {
            _ when edges.Length != known.EdgeCount() => known.EdgeCount() == 2
                ? $"a {known.Title()} filter has two edges. Write a pair, like [\"300 Hz\", \"3 kHz\"]."
                : $"a {known.Title()} filter has one edge. Write one frequency, or set band to bandpass or bandstop.",
            [var low, var high] when low * (1 + 1e-9) >= high => "the first edge must lie under the second. Write the lower one first.",
            _ when sampleRate is { } rate && edges[^1] >= rate / 2 =>
                $"the edge at {Quantity.Hertz(edges[^1])} must lie under half the sample rate, {Quantity.Hertz(rate / 2)}. Lower it, or raise sample_rate.",
            _ => null,
        };
        if (fault is not null)
        {
            table.Reject(key, fault);
        }

        return fault is null ? edges : null;
    }

    private int OnlyOrder(int order)
    {
        if (table.Integer("order", 1, Sizing.MaxOrder) is { } given && given != order)
        {
            table.Reject("order", Invariant($"the characteristic has order {order}. Write that, or leave the order out."));
        }

        return order;
    }

    private void CheckZeros(ImmutableArray<double> zeros, Band? band, ImmutableArray<double>? passEdges, double? sampleRate)
    {
        foreach (double zero in zeros)
        {
            if (zero >= sampleRate / 2)
            {
                table.Reject("zeros", $"the zero at {Quantity.Hertz(zero)} must lie under half the sample rate, {Quantity.Hertz(sampleRate!.Value / 2)}. Lower it, or raise sample_rate.");
            }
            else if (band is { } known && passEdges is { } edges && BandTransform.Through(known, edges).ToPrototype(zero) <= 1 + 1e-12)
            {
                table.Reject("zeros", $"the zero at {Quantity.Hertz(zero)} lies in the passband. Move it {StopbandPlace(known)} {UserText.List([.. edges.Select(Quantity.Hertz)], "to")}.");
            }
        }
    }

    private void CheckLosses(double? ripple, double? attenuation)
    {
        if (attenuation <= ripple)
        {
            table.Reject("attenuation", $"the attenuation, {Quantity.Decibels(attenuation.Value)}, must exceed the ripple, {Quantity.Decibels(ripple.Value)}. Raise attenuation or lower ripple.");
        }
    }

    private void CheckTransitions(Band band, ImmutableArray<double> pass, ImmutableArray<double> stop)
    {
        (ImmutableArray<double> inner, ImmutableArray<double> outer) = band.IsInverted() ? (stop, pass) : (pass, stop);
        if (inner[^1] * (1 + 1e-8) >= outer[^1] || (inner.Length == 2 && outer[0] * (1 + 1e-8) >= inner[0]))
        {
            string passband = UserText.List([.. pass.Select(Quantity.Hertz)], "to");
            table.Reject("stopband", $"in a {band.Title()} filter the stopband lies {StopbandPlace(band)} the passband ({passband}), with a gap between them. Move the edges, or change band.");
        }
    }

    /// <summary>Finds the way of sizing nearest to the keys given, and names what it lacks or does not use.</summary>
    private void CheckWayOfSizing(Family family)
    {
        string[] ripple = family.PassbandRipples || (family.TakesRipple && table.Has("ripple")) ? ["ripple"] : [], attenuation = family.StopbandRipples ? ["attenuation"] : [];
        string[] order = family.OnlyOrder is null || table.Has("order") ? ["order"] : [];
        List<string[]> ways = [[.. order, "cutoff", .. ripple, .. attenuation], [.. order, "passband", "ripple", .. attenuation], [.. MaskKeys]];
        if (family is { StopbandRipples: true, TakesRipple: false })
        {
            ways.Add([.. order, "stopband", "attenuation"]);
        }

        string remedy = $"Size {family.Key} by {string.Join("; or by ", ways.Select(way => UserText.List(way, "and")))}.";
        string[] given = [.. SizingKeys.Where(table.Has)];
        string[] nearest = ways.Append([.. MaskKeys, "order"]).MinBy(way => (2 * way.Except(given).Count()) + (3 * given.Except(way).Count()))!;
        foreach (string key in nearest.Except(given))
        {
            table.Reject(key, $"this key is missing. {remedy}");
        }

        foreach (string key in given.Except(nearest))
        {
            table.Reject(key, $"this key has no effect beside {UserText.List([.. given.Intersect(nearest)], "and")}; remove it. {remedy}");
        }
    }
}
