using FilterGen.Design.Responses;

namespace FilterGen.Design.Prototypes;

/// <summary>A prototype and the transform that puts it in place.</summary>
internal sealed record PlacedPrototype(Characteristic Characteristic, BandTransform Transform, LossLevels Levels);
