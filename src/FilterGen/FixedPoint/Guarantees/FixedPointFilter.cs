using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.FixedPoint.Guarantees;

/// <summary>A digital design realised as a chain of kernels that keeps the six guarantees.</summary>
internal sealed record FixedPointFilter(
    DigitalDesign Design,
    FixedPointOptions Options,
    Structure Structure,
    DigitalFilter Quantised,
    ResponseGuarantee Response,
    Fidelity Fidelity,
    KernelChain Chain
)
{
    /// <summary>The chain's graph.</summary>
    public Datapath Datapath => Chain.Graph.Datapath;

    /// <summary>What is proved of the chain.</summary>
    public DatapathProof Proof => Chain.Graph.Proof;

    /// <summary>What the search considered, the winner first.</summary>
    public ImmutableArray<Candidate> Candidates { get; init; } = [];

    /// <summary>The greatest errors of gain and phase in the passband, against the design.</summary>
    public Deviation MeasurePassbandError() => Fidelity.InPassband(Design, Quantised, Response.Mask);

    public Headroom Headroom => new(Design, Datapath, Proof, Response.LatitudeDb);

    /// <summary>Starts simulating one channel, at rest.</summary>
    public ChainSimulator Start() => Chain.Start();
}
