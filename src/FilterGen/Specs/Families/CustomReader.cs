using FilterGen.Design.Families;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Families;

/// <summary>Declares and reads the key of the family whose characteristic function is the user's own.</summary>
internal static class CustomReader
{
    private static readonly KeySet Keys = new();

    private static readonly QuantitiesKey Coefficients = Keys.Add(
        new QuantitiesKey("characteristic", Unit.Plain, -1e100, 1e100)
        {
            Help = "The coefficients of w^0, w^2, ... in psi.",
            HintIfMissing = "It holds the coefficients of w^0, w^2, ... in psi, like [0, 1, -3, 3].",
        }
    );

    public static FamilyEntry Entry { get; } = new(Custom.Name) { Keys = Keys, Read = (table, _) => Read(table) };

    private static Custom? Read(TableReader table)
    {
        table.Require(Coefficients);
        if (table.Read(Coefficients) is not { } coefficients)
        {
            return null;
        }

        try
        {
            return new Custom(coefficients);
        }
        catch (CannotMeetException refusal)
        {
            table.Reject(Coefficients, refusal.Message);
            return null;
        }
    }
}
