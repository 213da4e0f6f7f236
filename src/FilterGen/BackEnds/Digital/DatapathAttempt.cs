using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.BackEnds.Digital;

/// <summary>One search for a datapath, which gave either a realisation or a refusal.</summary>
/// <param name="Limit">The fidelity that was searched for.</param>
/// <param name="Built">Null if it was refused.</param>
/// <param name="Refusal">Null if it was built.</param>
/// <param name="Strains">On the target, and on those that follow it.</param>
internal sealed record DatapathAttempt(
    FidelityLimit Limit,
    DigitalRealisation? Built,
    CannotMeetException? Refusal,
    Strains Strains
)
{
    /// <inheritdoc cref="Require"/>
    public FixedPointFilter Filter => Require().RequireDatapath();

    /// <summary>Throws the refusal, if there is one.</summary>
    public DigitalRealisation Require() => Built ?? throw Refusal!;
}
