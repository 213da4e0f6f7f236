using FilterGen.Design.Prototypes;

namespace FilterGen.Circuits.Ladders;

/// <summary>A ladder of exact, lossless parts.</summary>
/// <param name="Design">The design that it follows, which may be a modified one or of a higher order.</param>
/// <param name="Ladder">Its parts.</param>
/// <param name="OffsetDb">The flat gain that its ends add to the design.</param>
/// <param name="Notes">Choices made for the user that they should know of.</param>
internal sealed record LadderPlan(AnalogDesign Design, Ladder Ladder, double OffsetDb, ImmutableArray<string> Notes);
