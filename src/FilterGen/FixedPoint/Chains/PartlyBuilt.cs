using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.FixedPoint.Chains;

/// <summary>A chain whose front has been rounded, with what is left to build.</summary>
/// <param name="Whole">The design that the chain follows.</param>
/// <param name="Front">The kernels ahead of the last graph.</param>
/// <param name="Gain">The factor that the front lacks, since each of its sums has a power of two for its gain.</param>
/// <param name="Sections">The cascade that is left, with that factor in it; null if there is none.</param>
internal sealed record PartlyBuilt(ChainDesign Whole, Front Front, double Gain, DigitalDesign? Sections)
{
    /// <summary>Whether an FIR stage is built from another design on its mask.</summary>
    public required bool HasOwnStages { get; init; }

    /// <summary>The lowest fidelity of any kernel in front, each against its own design.</summary>
    public required double LeastFidelityDb { get; init; }

    /// <inheritdoc cref="FrontDraft.OwnLimits"/>
    public required ImmutableArray<ResponseGuarantee> OwnLimits { get; init; }

    /// <summary>The filter that results if nothing more is rounded.</summary>
    public DigitalFilter Linear => Sections is null ? Front.Scaled(Gain) : Front.Before((Cascade)Sections.Coefficients);
}
