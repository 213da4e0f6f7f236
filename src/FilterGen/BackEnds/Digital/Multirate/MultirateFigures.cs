using FilterGen.FixedPoint.Multirate;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>A chain with changes of rate, and what was measured on it.</summary>
internal sealed record MultirateFigures(MultirateDatapath Datapath);
