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
    /// <summary>The requests with each follower joined to its leader.</summary>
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

        List<TargetRequest> joined = [];
        foreach (TargetRequest request in requests)
        {
            if (leaders.TryGetValue(request.Target, out Target? leader))
            {
                TargetRequest leading = AsLeader(leader, requests, leaders);
                RejectConflicts(request, leading, leaders.GetValueOrDefault(leader));
                joined.Add(request.Following(leading));
            }
            else
            {
                joined.Add(AsLeader(request.Target, requests, leaders));
            }
        }

        return [.. joined];
    }

    /// <summary>A target's request with the settings that its followers make for it. It need have no table.</summary>
    private static TargetRequest AsLeader(
        Target target,
        IReadOnlyList<TargetRequest> requests,
        Dictionary<Target, Target> leaders
    )
    {
        TargetRequest own = requests.FirstOrDefault(request => request.Target == target) ?? target.DefaultRequest();
        return own.Leading([.. requests.Where(request => leaders.GetValueOrDefault(request.Target) == target)]);
    }

    private Target? ReadLeader(Target follower)
    {
        IEnumerable<Target> others = catalog.All.Where(other => follower.CanFollow(other) && other != follower);
        TargetNameKey key = SharedKeys.SameAs with { Targets = [.. others.Select(other => other.Name)] };
        string? name = tables.TableOrEmpty(follower.Name).Read(key);
        return name is null ? null : catalog.Find(name);
    }

    private void RejectConflicts(TargetRequest follower, TargetRequest leader, Target? leadersLeader)
    {
        TableReader table = tables.TableOrEmpty(follower.Target.Name);
        string name = leader.Target.Name;
        if (leadersLeader is not null)
        {
            table.Reject(
                SharedKeys.SameAs,
                $"{name} itself follows {leadersLeader.Name}. Name a target that has no same_as."
            );
        }

        (IEnumerable<string> keys, string cause) = follower.ConflictsWith(leader);
        foreach (string key in keys.Where(table.Has))
        {
            table.Reject(key, $"with same_as, {cause}. Set it in [target.{name}].");
        }
    }
}
