using FilterGen.BackEnds.Common;
using FilterGen.Circuits;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.BackEnds.Spice;

/// <summary>Reads a circuit target's table of a specification.</summary>
internal static class CircuitKeys
{
    /// <summary>The keys that shape the circuit.</summary>
    public static ImmutableArray<string> Own => CircuitTableReader.Keys;

    public static ImmutableArray<string> All { get; } = [.. Own, SharedKeys.SameAs];

    public static CircuitOptions Read(TableReader table, FilterContext filter)
    {
        // With same_as the options are the leader's, and any key here is refused.
        if (table.Has(SharedKeys.SameAs))
        {
            return new();
        }

        return filter.Request is IrrationalFilter { Model: TwoPort port }
            ? CircuitTableReader.ReadForTwoPort(table, port)
            : new CircuitTableReader(table, filter.Request as PrototypeFilter).Read();
    }
}
