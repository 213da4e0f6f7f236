namespace FilterGen.Circuits;

/// <summary>Whether an arm of a ladder goes across the signal's path or along it.</summary>
internal enum Placement
{
    Shunt,
    Series,
}
