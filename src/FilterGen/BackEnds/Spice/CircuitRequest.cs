using FilterGen.BackEnds.Common;
using FilterGen.Circuits;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;

namespace FilterGen.BackEnds.Spice;

/// <summary>The settings of a circuit target.</summary>
internal sealed record CircuitRequest(Target Target, CircuitOptions Options) : TargetRequest(Target)
{
    public override SearchResult Search(BuildJob job)
    {
        Func<TargetRequest, Realisation> share;
        if (job.Filter is IrrationalFilter irrational)
        {
            TwoPortCircuit circuit = TwoPortCircuit.Realise(irrational, Options);
            share = other => new TwoPortRealisation(job, (SpiceTarget)other.Target, circuit);
        }
        else
        {
            Circuit circuit = Circuit.Realise((PrototypeFilter)job.Filter, Options);
            share = other => new CircuitRealisation(job, (SpiceTarget)other.Target, circuit);
        }

        return new(share(this), share, Warnings: []);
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
