using System.Numerics;
using FilterGen.Design.Fractional;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics.Series;

namespace FilterGen.Specs.Filters;

/// <summary>Declares and reads the keys of a fractional operator.</summary>
internal static class OperatorReader
{
    private const string Example = "[{ root = 1.0, power = 0.5 }]";
    private const string WriteFactorWhole = $"Write each factor whole, like {Example}.";
    private const double MaxMagnitude = 1e9;
    private const double MinRootMagnitude = 1 / MaxMagnitude;

    private static readonly KeySet FactorKeys = new();

    private static readonly QuantitiesKey Root = FactorKeys.Add(
        new QuantitiesKey("root", Unit.Plain, -MaxMagnitude, MaxMagnitude)
        {
            Help = "A number, or a conjugate pair as [re, im].",
            HintIfMissing = WriteFactorWhole,
            MaxCount = 2,
        }
    );

    private static readonly QuantityKey Power = FactorKeys.Add(
        new QuantityKey("power", Unit.Plain, -100, 100)
        {
            Help = "With root 1, 0.5 is a half derivative and -0.5 a half integral.",
            HintIfMissing = WriteFactorWhole,
        }
    );

    private static readonly KeySet Keys = new(IrrationalReader.Keys);

    private static readonly TablesKey FactorList = Keys.Add(
        new TablesKey("factors", FactorKeys, MaxCount: 64, Example)
        {
            Help = "The filter is the product A of each (root - z)^power, with z the unit delay.",
            HintIfMissing = $"It lists each (root - z)^power; a half derivative is factors = {Example}.",
        }
    );

    private static readonly ChoiceKey<OperatorFunction?> Function = Keys.Add(
        new ChoiceKey<OperatorFunction?>("function", Choices.Of<OperatorFunction>())
        {
            Help = "Makes the filter function(scale A).",
        }
    );

    private static readonly QuantityKey Scale = Keys.Add(
        new QuantityKey("scale", Unit.Plain, -MaxMagnitude, MaxMagnitude)
        {
            Help = "Multiplies A.",
            Details = "It cannot be 0.",
            Default = 1,
        }
    );

    public static FilterKind Kind { get; } =
        IrrationalReader.KindOf(
            new(Operator.Name),
            new("Fractional operators", "fractional.md#operators", Keys),
            Read,
            stabilityKey: FactorList.Name
        ) with
        {
            TelltaleKey = FactorList,
        };

    private static Operator? Read(FilterTable filter)
    {
        TableReader table = filter.Table;
        filter.Require(FactorList);
        ImmutableArray<RootPower> factors = ReadFactors(table);
        OperatorFunction? function = table.Read(Function);
        double scale = table.ReadOrDefault(Scale);

        bool isInfiniteAtZero = function is OperatorFunction.Coth or OperatorFunction.Cot;
        if (scale == 0)
        {
            table.Reject(Scale, "a scale of 0 leaves nothing of the factors. Give another, or remove it.");
        }
        else if (isInfiniteAtZero && factors.Any(factor => factor is { Root.Magnitude: 0, Power: > 0 }))
        {
            table.Reject(
                Function,
                "with a root at 0 the argument starts at 0, where this function is infinite, "
                    + "so the filter would not be causal. Move the root."
            );
        }

        return filter.HasProblems ? null : new(factors, function, scale);
    }

    /// <summary>The factors that have both a root and a power.</summary>
    private static ImmutableArray<RootPower> ReadFactors(TableReader table)
    {
        if (table.Read(FactorList) is not { } tables)
        {
            return [];
        }

        if (tables.IsEmpty || tables.Length > FactorList.MaxCount)
        {
            table.Reject(
                FactorList,
                Invariant($"this takes from 1 to {FactorList.MaxCount} factors. Write it like {Example}.")
            );
        }

        return [.. tables.Take(FactorList.MaxCount).Select(ReadFactor).OfType<RootPower>()];
    }

    private static RootPower? ReadFactor(TableReader table)
    {
        table.RejectUnknown(FactorKeys.Names);

        // In a table with enough keys, a missing one is misspelt, and has just been reported.
        if (table.Keys.Count() < FactorKeys.Names.Length)
        {
            table.Require(Root);
            table.Require(Power);
        }

        ImmutableArray<double>? parts = table.Read(Root);
        double? power = table.Read(Power);
        bool isPair = table.HasList(Root.Name);
        RootPower? factor = null;
        if (parts is { IsEmpty: false } root && power is not null)
        {
            factor = new(new Complex(root[0], root.ElementAtOrDefault(1)), power.Value, isPair);
        }

        if (isPair && parts is { Length: not 2 })
        {
            table.Reject(Root, "this is a number, or a conjugate pair as [re, im]. Write one of those.");
        }
        else if (factor is { Root.Magnitude: > 0 and < MinRootMagnitude })
        {
            table.Reject(Root, Invariant($"a root must be 0, or at least {MinRootMagnitude:0e0} from it. Move it."));
        }
        else if (factor?.Fault is { } fault)
        {
            table.Reject(Root, fault);
        }

        return factor;
    }
}
