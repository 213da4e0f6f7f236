using FilterGen.Circuits;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;
using FilterGen.Specs;
using FilterGen.Targets;

namespace FilterGen.Building;

/// <summary>What a search found for a target.</summary>
/// <param name="Own">That target's realisation.</param>
/// <param name="Share">Realises another target with the same finished datapath or circuit.</param>
/// <param name="Warnings">For every target that has it.</param>
internal sealed record Found(Realisation Own, Func<TargetRequest, Realisation> Share, ImmutableArray<string> Warnings);

/// <summary>
/// Realises a specification for its targets. A target with same_as searches for nothing: it takes what its leader
/// found.
/// </summary>
internal sealed class Realiser(Specification specification)
{
    // Lazy keeps a refusal too, so that a follower does not repeat the search that failed.
    private readonly Dictionary<Target, Lazy<Found>> _found = [];

    /// <param name="request">One that the specification gave.</param>
    public RealisedTarget Of(TargetRequest request)
    {
        TargetRequest leader = request.Leader ?? request;
        _found.TryAdd(leader.Target, new(() => specification.WithSourceLocation(() => Search(leader), leader)));
        Found found = _found[leader.Target].Value;
        Realisation realisation = request.Leader is null
            ? found.Own
            : specification.WithSourceLocation(() => found.Share(request), request);
        return new(request, realisation, found);
    }

    private Found Search(TargetRequest request) =>
        request is CircuitRequest circuit
            ? SearchCircuit(circuit)
            : new DatapathPlanner(specification, (DigitalRequest)request).Search();

    private Found SearchCircuit(CircuitRequest request)
    {
        Func<TargetRequest, Realisation> share;
        if (specification.Filter is IrrationalFilter irrational)
        {
            TwoPortCircuit circuit = TwoPortCircuit.Realise(irrational, request.Options);
            share = other => new TwoPortRealisation(specification, other.Target, circuit);
        }
        else
        {
            Circuit circuit = Circuit.Realise((PrototypeFilter)specification.Filter, request.Options);
            share = other => new CircuitRealisation(specification, other.Target, circuit);
        }

        return new(share(request), share, Warnings: []);
    }
}
