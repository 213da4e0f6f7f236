using FilterGen.Circuits;
using FilterGen.Design.Fractional;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.BackEnds.Spice;

/// <summary>
/// Declares and reads the keys of a circuit target's table where the filter is a line or a fractional section. Its
/// parts and its ends follow from [filter].
/// </summary>
internal static class TwoPortKeys
{
    public static KeySet All { get; } = new();

    private static readonly QuantityKey Source = All.Add(Repeated(EndKeys.Source));
    private static readonly QuantityKey Load = All.Add(Repeated(EndKeys.Load));

    private static readonly ChoiceKey<bool?> WantsCells = All.Add(
        new ChoiceKey<bool?>("topology", [new("auto", false), new("cells", true)])
        {
            Help = "auto or cells, which makes a ladder of cells even where a simpler model would do.",
            Condition = "the family is line",
            Default = false,
        }
    );

    private static readonly QuantityKey Tolerance = All.Add(
        SharedKeys.ApproximationTolerance with
        {
            Help = "How far the circuit may be from the exact response, in dB.",
            DefaultHelp = Invariant($"the tolerance in [filter], or {IrrationalFilter.DefaultToleranceDb} dB"),
        }
    );

    public static CircuitOptions Read(TableReader table, TwoPort port)
    {
        bool isLine = port is Line;
        ImmutableArray<string> usable = isLine ? All.Names : All.Names.Remove(WantsCells.Name);
        CheckEnd(table, port, Source, port.Ends.SourceOhms);
        CheckEnd(table, port, Load, port.Ends.LoadOhms);
        foreach (string key in LadderKeys.All.Names.Union(All.Names).Except(usable).Where(table.Has))
        {
            table.Reject(
                key,
                $"this key has no effect with family {port.FamilyKey}, whose parts follow from [filter]. Remove it."
            );
        }

        return new() { ToleranceDb = table.Read(Tolerance), WantsCells = isLine && table.ReadOrDefault(WantsCells) };
    }

    private static QuantityKey Repeated(QuantityKey end) =>
        end with
        {
            Help = $"It may only repeat the filter's {end}.",
            Details = null,
            Default = null,
        };

    private static void CheckEnd(TableReader table, TwoPort port, QuantityKey end, double? filterOhms)
    {
        if (EndKeys.Read(table, end with { Default = filterOhms }) != filterOhms)
        {
            table.Reject(
                end,
                $"with family {port.FamilyKey} the ends are part of the filter, "
                    + $"whose {end} is {Ends.Describe(filterOhms)}. Remove this key, or set it in [filter]."
            );
        }
    }
}
