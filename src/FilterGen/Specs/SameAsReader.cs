using FilterGen.FixedPoint.Guarantees;
using FilterGen.IO.Toml;
using FilterGen.Targets;

namespace FilterGen.Specs;

/// <summary>Reads the same_as keys, and joins each follower's request to its leader's.</summary>
/// <param name="tables">The table that holds the [target.NAME] tables.</param>
/// <param name="catalog">The targets that there are.</param>
internal sealed class SameAsReader(TableReader tables, TargetCatalog catalog)
{
    public const string Key = "same_as";

    /// <param name="requests">Each as its own table has it.</param>
    public ImmutableArray<TargetRequest> Join(IReadOnlyList<TargetRequest> requests)
    {
        Dictionary<Target, Target> leaders = [];
        foreach (Target target in requests.Select(request => request.Target))
        {
            if (ReadLeader(target) is { } leader)
            {
                leaders[target] = leader;
            }
        }

        TargetRequest Leading(Target target) =>
            WithSharedStructure(
                requests.FirstOrDefault(request => request.Target == target) ?? TargetTableReader.Defaults(target),
                requests.Where(request => leaders.GetValueOrDefault(request.Target) == target)
            );

        List<TargetRequest> joined = [];
        foreach (TargetRequest request in requests)
        {
            if (leaders.TryGetValue(request.Target, out Target? leader))
            {
                RejectConflicts(request, Leading(leader), leaders.GetValueOrDefault(leader));
            }

            joined.Add(leader is null ? Leading(request.Target) : request.Following(Leading(leader)));
        }

        return [.. joined];
    }

    /// <summary>The datapath is shared, so a structure that only a follower names is its leader's too.</summary>
    private static TargetRequest WithSharedStructure(TargetRequest leader, IEnumerable<TargetRequest> followers)
    {
        if (leader is not DigitalRequest { Options.Structure: null } digital)
        {
            return leader;
        }

        string? structure = followers
            .OfType<DigitalRequest>()
            .Select(follower => follower.Options.Structure)
            .FirstOrDefault(named => named is not null);

        // A follower that writes the leader's default fidelity makes it a hard limit.
        FidelityLimit hard = digital.Options.Fidelity with { IsHard = true };
        bool isWritten = followers.OfType<DigitalRequest>().Any(follower => follower.Options.Fidelity == hard);
        FidelityLimit fidelity = isWritten ? hard : digital.Options.Fidelity;
        return digital with { Options = digital.Options with { Structure = structure, Fidelity = fidelity } };
    }

    /// <summary>The keys that shape a datapath, and on which a follower's table and its leader's differ.</summary>
    private static IEnumerable<string> Differences(FixedPointOptions own, FixedPointOptions shared)
    {
        (string Key, bool Agrees)[] keys =
        [
            ("sample_bits", own.SampleBits == shared.SampleBits),
            ("max_noise", own.MaxNoiseLsb == shared.MaxNoiseLsb),
            ("tolerance", own.ToleranceDb == shared.ToleranceDb),
            (FidelityLimit.Key, own.Fidelity.Db == shared.Fidelity.Db),
            ("structure", own.Structure is null || own.Structure == shared.Structure),
        ];
        return keys.Where(key => !key.Agrees).Select(key => key.Key);
    }

    private Target? ReadLeader(Target follower)
    {
        IEnumerable<Target> others = catalog.All.Where(other =>
            other.IsDigital == follower.IsDigital && other != follower
        );
        string? name = tables.Table(follower.Name)!.Choice(Key, [.. others.Select(other => other.Name)]);
        return name is null ? null : catalog.Find(name);
    }

    private void RejectConflicts(TargetRequest follower, TargetRequest leader, Target? leadersLeader)
    {
        TableReader table = tables.Table(follower.Target.Name)!;
        string name = leader.Target.Name;
        if (leadersLeader is not null)
        {
            table.Reject(Key, $"{name} itself follows {leadersLeader.Name}. Name a target that has no same_as.");
        }

        (IEnumerable<string> keys, string cause) = (follower, leader) is (DigitalRequest own, DigitalRequest shared)
            ? (Differences(own.Options, shared.Options), $"the datapath comes from {name}, where this differs")
            : (CircuitTableReader.Keys, $"the parts come from {name}, so this key has no effect here");
        foreach (string key in keys.Where(table.Has))
        {
            table.Reject(key, $"with same_as, {cause}. Set it in [target.{name}].");
        }
    }
}
