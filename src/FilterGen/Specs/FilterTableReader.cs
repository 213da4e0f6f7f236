using FilterGen.Design.Chains;
using FilterGen.Design.Requests;
using FilterGen.Design.Resamplers;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;
using FilterGen.Specs.Families;
using FilterGen.Specs.Filters;

namespace FilterGen.Specs;

/// <summary>Reads the keys of [filter] that every family has, and hands the rest to the reader of its kind.</summary>
/// <param name="table">The table.</param>
/// <param name="problems">Where it records faults.</param>
/// <param name="folder">Where a relative path starts.</param>
/// <param name="forComparison">Whether only a mask is needed, and no family.</param>
/// <param name="takesName">Whether it is a [[filter]]. A name in [filter] is the specification's, misplaced.</param>
internal sealed class FilterTableReader(
    TableReader table,
    Problems problems,
    string folder,
    bool forComparison,
    bool takesName
)
{
    /// <summary>Gives null where a problem was recorded.</summary>
    /// <param name="rate">Its place among the changes of rate; null if its own change is wrong or not known.</param>
    public WrittenFilter? Read(StageRate? rate)
    {
        int problemsBefore = problems.Count;
        RejectUnknownKeys();
        bool allKeysKnown = problems.Count == problemsBefore;

        string? name = takesName ? ReadName() : null;
        string? family = ReadFamily(table);
        var filter = new FilterTable(
            table,
            problems,
            folder,
            table.Read(SharedKeys.SampleRate) is { } inputRate ? rate?.FilterRate(inputRate) : null,
            table.ReadOrDefault(SharedKeys.Gain),
            ReportsMissingKeys: allKeysKnown
        )
        {
            Rate = rate ?? StageRate.None,
        };
        if (forComparison && RejectChangeOfRate(family, filter))
        {
            return null;
        }

        if (forComparison && family is not null && !TakesMask(family))
        {
            table.Reject(
                FilterKinds.FamilyKey,
                $"families are compared on a mask, and {family} takes none. "
                    + $"For compare, write a [filter] with no family, and with {MaskKeys.InWords}."
            );
            return null;
        }

        RequireFamilyOrMask(filter);

        // A comparison has now asked for a whole mask, so the kind's reader does not check the way of sizing.
        FilterTable forKind = filter with { ReportsMissingKeys = allKeysKnown && !forComparison };
        if (family is null)
        {
            CheckGain(filter);
            CheckWithoutFamily(forKind);
            return null;
        }

        FilterKind kind = FilterKinds.Of(family);
        RejectKeysOfOtherKinds(kind, family);
        if (kind.NeedsSampleRate)
        {
            filter.RequireSampleRate($"family {family}");
        }
        else if (RateKeys.All.FirstOrDefault(table.Has) is { } factor)
        {
            filter.RequireSampleRate(factor.Name);
        }
        else
        {
            CheckGain(filter);
        }

        FilterRequest? request = kind.Read(forKind, family);
        bool isSound = rate is not null && problems.Count == problemsBefore;
        return request is not null && isSound ? new(kind, forKind, request) { Name = name } : null;
    }

    /// <summary>The remedy names only the keys that the table's family takes, if that is known.</summary>
    public void RejectUnknownKeys()
    {
        string? family = ReadFamily(table.Quiet());
        ImmutableArray<string> offered = family is null ? FilterKinds.KeyNames : FilterKinds.KeyNamesOf(family);
        string[] ofStage = takesName ? [SpecificationKeys.StageName.Name] : [];
        table.RejectUnknown(
            [.. FilterKinds.KeyNames, .. ofStage],
            SpecificationKeys.Misplaced,
            [.. offered, .. ofStage]
        );
    }

    private string? ReadName()
    {
        TextKey key = SpecificationKeys.StageName;
        string? name = table.Read(key)?.Trim();
        if (name is null)
        {
            return null;
        }

        if (name.Length is 0 or > ChainStage.MaxNameLength)
        {
            table.Reject(
                key,
                Invariant(
                    $"this has {name.Length} characters. Give a stage 1 to {ChainStage.MaxNameLength}, or no name."
                )
            );
        }
        else if (!UserText.IsOneVisibleLine(name))
        {
            table.Reject(key, $"{UserText.Quote(name)} holds a line break or an invisible character. Remove that.");
        }

        return name;
    }

    /// <summary>A comparison tries every IIR family, so the first stands in where it names none.</summary>
    private string? ReadFamily(TableReader reader) =>
        forComparison && !reader.Has(FilterKinds.FamilyKey)
            ? FamilyReader.Names[0]
            : reader.Read(FilterKinds.FamilyKey);

    /// <summary>Refuses to compare filters that change the rate. The result says whether this is one.</summary>
    private bool RejectChangeOfRate(string? family, FilterTable filter)
    {
        if (family == Resampler.Name)
        {
            table.Reject(
                FilterKinds.FamilyKey,
                "families are compared at one sample rate, and a resampler chooses its own stages. "
                    + "Run build, whose report shows the plans that it compared."
            );
            return true;
        }

        if (!filter.Rate.Own.Changes || (family is not null && !TakesMask(family)))
        {
            return false;
        }

        Key[] given = [.. RateKeys.All.Where(table.Has)];
        string andRate = filter is { Rate.IsAtInputRate: false, SampleRate: { } rate }
            ? $", and set sample_rate to the filter's own, {Quantity.Exact(rate)}"
            : "";
        table.Reject(
            given[0],
            "families are compared at one sample rate. "
                + $"For compare, remove {UserText.List(given.Names(), "and")}{andRate}."
        );
        return true;
    }

    private static bool TakesMask(string family) =>
        MaskKeys.All.All(key => FilterKinds.KeyNamesOf(family).Contains(key.Name));

    private void RequireFamilyOrMask(FilterTable filter)
    {
        if (!forComparison)
        {
            filter.Require(FilterKinds.FamilyKey);
            return;
        }

        foreach (Key key in MaskKeys.All)
        {
            filter.Require(key, $"Families are compared on a mask: {MaskKeys.InWords}.");
        }
    }

    private void CheckGain(FilterTable filter)
    {
        if (filter.GainDb != 0 && !table.Has(SharedKeys.SampleRate))
        {
            table.Reject(SharedKeys.Gain, "only a digital filter has a gain. Add a sample_rate, or remove it.");
        }
    }

    /// <summary>Checks the other keys as those of an IIR family, unless one betrays another kind.</summary>
    private void CheckWithoutFamily(FilterTable filter)
    {
        if (!FilterKinds.All.Select(kind => kind.TelltaleKey).OfType<Key>().Any(table.Has))
        {
            PrototypeReader.Read(filter, name: null);
        }
    }

    private void RejectKeysOfOtherKinds(FilterKind own, string family)
    {
        // The kinds that have no band say so themselves, once their own keys are sound.
        string[] ownNames = [.. own.Groups.Names(), BandKeys.BandKey.Name];
        IEnumerable<Key> foreign = FilterKinds
            .All.SelectMany(kind => kind.Groups)
            .SelectMany(group => group.Keys)
            .ExceptBy(ownNames, key => key.Name);
        foreach (Key key in foreign.Where(table.Has))
        {
            table.Reject(key, ExplainForeignKey(key, own, family));
        }
    }

    private static string ExplainForeignKey(Key key, FilterKind own, string family)
    {
        if (own.Advice.FirstOrDefault(advice => advice.Key.Name == key.Name).Message is { } message)
        {
            return message;
        }

        if (!key.IsUnrelatedToTargetKey && SpecificationKeys.TargetsTaking(key.Name) is { } targets)
        {
            return $"with family {family}, this key belongs in the [target.NAME] table of {targets} target. "
                + "Move it there.";
        }

        return FamilyReader.OnlyFor(FilterKinds.OwnersOf(key.Name));
    }
}
