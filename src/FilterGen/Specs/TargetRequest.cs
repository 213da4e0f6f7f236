using FilterGen.Circuits;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Targets;

namespace FilterGen.Specs;

/// <summary>A target with the user's settings for it.</summary>
internal abstract record TargetRequest(Target Target)
{
    /// <summary>With same_as, the request whose finished datapath or circuit this one takes.</summary>
    public TargetRequest? Leader { get; init; }

    /// <summary>What the user should know of how the settings were found.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];

    /// <summary>This request as a follower of another of its kind.</summary>
    public abstract TargetRequest Following(TargetRequest leader);
}

/// <param name="Target">A C or HDL target.</param>
/// <param name="Options">What its datapath must give; a follower has its leader's.</param>
/// <param name="Costs">The target's own, with its architecture and clock, even where the datapath is another's.</param>
internal sealed record DigitalRequest(Target Target, FixedPointOptions Options, CostModel Costs) : TargetRequest(Target)
{
    /// <summary>Whether C is to be small, not fast. The datapath is the same either way.</summary>
    public bool IsCompact { get; init; }

    public override TargetRequest Following(TargetRequest leader) =>
        this with
        {
            Leader = leader,
            Options = ((DigitalRequest)leader).Options,
        };
}

internal sealed record CircuitRequest(Target Target, CircuitOptions Options) : TargetRequest(Target)
{
    public override TargetRequest Following(TargetRequest leader) =>
        this with
        {
            Leader = leader,
            Options = ((CircuitRequest)leader).Options,
        };
}
