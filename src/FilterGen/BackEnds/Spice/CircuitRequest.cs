using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.BackEnds.Spice.Ladders;
using FilterGen.BackEnds.Spice.TwoPorts;
using FilterGen.Circuits;

namespace FilterGen.BackEnds.Spice;

/// <summary>The settings of a circuit target.</summary>
internal sealed record CircuitRequest(Target Target, CircuitOptions Options) : TargetRequest(Target)
{
    /// <summary>The first that accepts a filter builds it.</summary>
    private static readonly ImmutableArray<ICircuitTopology> Topologies = [new TwoPortTopology(), new LadderTopology()];

    public override SearchResult Search(BuildJob job)
    {
        ICircuitTopology topology = Topologies.First(each => each.Accepts(job.Filter, Options));
        ISpiceCircuit circuit = topology.Realise(job, Options);
        Realisation RealiseFor(TargetRequest request) =>
            new CircuitRealisation(job, (SpiceTarget)request.Target, circuit);
        return new SearchResult(RealiseFor(this), RealiseFor, Warnings: []);
    }

    public override TargetRequest Following(TargetRequest leader) =>
        this with
        {
            Leader = leader,
            Options = ((CircuitRequest)leader).Options,
        };

    public override (IEnumerable<string> Keys, string Cause) ConflictsWith(TargetRequest leader) =>
        (CircuitKeys.Own, $"the parts come from {leader.Target.Name}, so this key has no effect here");
}
