using FilterGen.Design.Families;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Families;

/// <summary>Declares and reads the key of the ultraspherical family.</summary>
internal static class UltrasphericalReader
{
    private static readonly KeySet Keys = new();

    private static readonly QuantityKey Alpha = Keys.Add(
        new QuantityKey("alpha", Unit.Plain, -0.9999, 1e9)
        {
            Help = "The polynomial's parameter.",
            HintIfMissing = "-0.5 is Chebyshev, 0 Legendre and 1 mal.",
        }
    );

    public static FamilyEntry Entry { get; } =
        new("ultraspherical", "gegenbauer") { Keys = Keys, Read = (table, _) => Read(table) };

    private static Ultraspherical? Read(TableReader table)
    {
        table.Require(Alpha);
        return table.Read(Alpha) is { } alpha ? new Ultraspherical(alpha) : null;
    }
}
