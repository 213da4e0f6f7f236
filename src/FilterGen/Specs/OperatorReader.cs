using System.Numerics;
using FilterGen.Design.Fractional;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Numerics.Series;

namespace FilterGen.Specs;

/// <summary>Reads a fractional operator.</summary>
internal static class OperatorReader
{
    private const string Example = "[{ root = 1.0, power = 0.5 }]";
    private const int MaxFactors = 64;
    private const double Largest = 1e9;
    private const double MaxPower = 100;

    public static ImmutableArray<string> Keys { get; } = ["factors", "function", "scale"];

    /// <summary>Null where a problem was recorded.</summary>
    public static Operator? Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        filter.Require("factors", $"It lists each (root - z)^power; a half derivative is factors = {Example}.");
        ImmutableArray<TableReader>? tables = table.Tables("factors", Example);
        if (tables is { Length: 0 or > MaxFactors })
        {
            table.Reject("factors", Invariant($"this takes from 1 to {MaxFactors} factors. Write it like {Example}."));
        }

        RootPower?[] factors = [.. (tables ?? []).Take(MaxFactors).Select(ReadFactor)];
        (OperatorFunction? function, double scale) = (
            table.Choice<OperatorFunction>("function"),
            table.Measure("scale", Unit.Plain, -Largest, Largest) ?? 1
        );
        if (scale == 0)
        {
            table.Reject("scale", "a scale of 0 leaves nothing of the factors. Give another, or remove it.");
        }
        else if (
            function is OperatorFunction.Coth or OperatorFunction.Cot
            && factors.Any(factor => factor is { Root.Magnitude: 0, Power: > 0 })
        )
        {
            table.Reject(
                "function",
                "with a root at 0 the argument starts at 0, where this function is infinite, "
                    + "so the filter would not be causal. Move the root."
            );
        }

        return filter.Problems.Count > 0 ? null : new([.. factors.OfType<RootPower>()], function, scale);
    }

    private static RootPower? ReadFactor(TableReader table)
    {
        string[] keys = ["root", "power"];
        table.RejectUnknown(keys);
        foreach (string key in keys.Where(key => !table.Has(key) && table.Keys.Count() < keys.Length))
        {
            table.Reject(key, $"this key is missing. Write each factor whole, like {Example}.");
        }

        (ImmutableArray<double>? parts, double? power) = (
            table.Measures("root", Unit.Plain, -Largest, Largest),
            table.Measure("power", Unit.Plain, -MaxPower, MaxPower)
        );
        RootPower? factor = (parts, power) is ([var real, ..] root, { } p)
            ? new(new Complex(real, root.ElementAtOrDefault(1)), p, table.HasList("root"))
            : null;
        string? fault =
            parts is { Length: not 2 } && table.HasList("root")
                ? "this is a number, or a conjugate pair as [re, im]. Write one of those."
            : factor is { Root.Magnitude: > 0 and < 1 / Largest }
                ? Invariant($"a root must be 0, or at least {1 / Largest:0e0} from it. Move it.")
            : factor?.Fault;
        if (fault is not null)
        {
            table.Reject("root", fault);
        }

        return factor;
    }
}
