using FilterGen.BackEnds.Common;
using FilterGen.Design.Chains;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Specs.TargetFiles;

namespace FilterGen.Specs;

/// <summary>Reads the [target.NAME] tables. Each target's back end reads its own keys.</summary>
/// <param name="tables">The table that holds them.</param>
/// <param name="filter">The specification's filter.</param>
/// <param name="catalog">The targets that there are.</param>
internal sealed class TargetTableReader(TableReader tables, FilterContext filter, TargetCatalog catalog)
{
    public ImmutableArray<TargetRequest> Read()
    {
        List<TargetRequest> requests = [];
        foreach (string name in tables.Keys)
        {
            if (catalog.Find(name) is not { } target)
            {
                tables.Reject(name, Misplaced(name) ?? catalog.Unknown(name));
            }
            else if (!target.IsDigital && filter.Tables.Length > 1)
            {
                tables.Reject(name, Specification.ChainHasNoAnalogForm(filter.Tables.Length, "this target"));
            }
            else if (!target.IsDigital && filter.Request is { HasAnalogForm: false } digitalOnly)
            {
                tables.Reject(name, SharedKeys.NoAnalogForm(digitalOnly, "this target"));
            }
            else if (tables.Table(name) is { } table)
            {
                table.RejectUnknown(target.BackEnd.TableKeys.Names(), Misplaced);
                requests.Add(target.ReadRequest(table, filter));
                RejectObstacle(target);
            }
        }

        return new SameAsReader(tables, catalog).Join(requests);
    }

    private string? Misplaced(string key) => SpecificationKeys.Misplaced(key, isChain: filter.Tables.Length > 1);

    private void RejectObstacle(Target target)
    {
        foreach (ChainStage stage in filter.Chain?.Stages ?? [])
        {
            if (target.ObstacleIn(stage.Filter) is { } obstacle)
            {
                filter.Tables[stage.Number - 1].Reject(obstacle.Key, obstacle.Message);
            }
        }
    }
}
