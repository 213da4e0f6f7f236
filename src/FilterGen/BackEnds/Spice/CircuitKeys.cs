using FilterGen.BackEnds.Common;
using FilterGen.Circuits;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;
using FilterGen.Design.Requests;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.BackEnds.Spice;

/// <summary>Reads a circuit target's table, whose keys depend on whether the filter is built as a ladder.</summary>
internal static class CircuitKeys
{
    private static readonly TargetNameKey SameAs = SharedKeys.SameAs with
    {
        Help = "Another circuit target, whose circuit this one takes.",
        Details = "The table then has no other key.",
    };

    public static ImmutableArray<KeyGroup> Groups { get; } =
    [
        new("Circuit targets: ladders", "ladders.md", new([.. LadderKeys.All, SameAs])),
        new("Circuit targets: lines and sections", "approximations.md#circuits", new([.. TwoPortKeys.All, SameAs]))
        {
            Families = [Line.Name, FractionalSection.Name],
        },
    ];

    /// <summary>The keys that shape the circuit.</summary>
    public static ImmutableArray<string> Own => Groups.Names().Remove(SameAs.Name);

    /// <summary>Why a filter that is given by its roots is not built.</summary>
    public static string NoCircuit(FilterRequest filter, string target) =>
        $"the {target} target builds passive ladders and lines, and has no circuit for family {filter.FamilyKey}. "
        + "Leave that target out; filtergen design lists the analog poles and zeros to build a circuit from.";

    public static CircuitOptions Read(TableReader table, FilterContext filter)
    {
        // With same_as the options are the leader's, and any key here is refused.
        if (table.Has(SameAs))
        {
            return new();
        }

        return filter.Request is IrrationalFilter { Model: TwoPort port }
            ? TwoPortKeys.Read(table, port)
            : new LadderTableReader(table, filter.Request as PrototypeFilter).Read();
    }
}
