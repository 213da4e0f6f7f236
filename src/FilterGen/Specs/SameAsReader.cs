using FilterGen.BackEnds.Common;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Specs.TargetFiles;

namespace FilterGen.Specs;

/// <summary>Reads the same_as keys, and joins each follower's request to its leader's.</summary>
/// <param name="tables">The table that holds the [target.NAME] tables.</param>
/// <param name="catalog">The targets that there are.</param>
internal sealed class SameAsReader(TableReader tables, TargetCatalog catalog)
{
    private const string Key = SharedKeys.SameAs;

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

        TargetRequest Leading(Target target)
        {
            TargetRequest own = requests.FirstOrDefault(request => request.Target == target) ?? target.DefaultRequest();
            return own.Leading([.. requests.Where(request => leaders.GetValueOrDefault(request.Target) == target)]);
        }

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

        (IEnumerable<string> keys, string cause) = follower.ConflictsWith(leader);
        foreach (string key in keys.Where(table.Has))
        {
            table.Reject(key, $"with same_as, {cause}. Set it in [target.{name}].");
        }
    }
}
