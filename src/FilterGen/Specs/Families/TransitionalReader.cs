using FilterGen.Design.Families;
using FilterGen.Keys;

namespace FilterGen.Specs.Families;

/// <summary>Declares and reads the key of the transitional Butterworth-Chebyshev family.</summary>
internal static class TransitionalReader
{
    private static readonly KeySet Keys = new();

    private static readonly IntegerKey Flatness = Keys.Add(
        new IntegerKey("flatness", 0, 100)
        {
            Help = "How flat the response is at the origin. It runs from 0, Chebyshev, to the order, Butterworth.",
            HintIfWrong = "0 is Chebyshev, and the order is Butterworth.",
            DefaultHelp = "half the order",
        }
    );

    public static FamilyEntry Entry { get; } =
        new("transitional") { Keys = Keys, Read = (table, _) => new Transitional(table.Read(Flatness)) };
}
