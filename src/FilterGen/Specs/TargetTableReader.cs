using FilterGen.Circuits;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;
using FilterGen.Design.Imported;
using FilterGen.Design.Requests;
using FilterGen.Design.Taps;
using FilterGen.Diagnostics;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Hardware;
using FilterGen.FixedPoint.Structures;
using FilterGen.FixedPoint.Taps;
using FilterGen.IO.Toml;
using FilterGen.Targets;

namespace FilterGen.Specs;

/// <summary>Reads the [target.NAME] tables.</summary>
/// <param name="tables">The table that holds them.</param>
/// <param name="filter">The [filter] table, if there is one.</param>
/// <param name="design">What it asks for, if it is sound.</param>
/// <param name="catalog">The targets that there are.</param>
internal sealed class TargetTableReader(
    TableReader tables,
    TableReader? filter,
    FilterDesign? design,
    TargetCatalog catalog
)
{
    public const string ToleranceBesideMask =
        "this key has no effect beside a mask, which is then the limit. Remove it.";

    private const string Auto = "auto";

    private static readonly Unit FidelityUnit = Unit.Decibel with
    {
        Noun = $"\"{FidelityLimit.MaskWord}\" or {Unit.Decibel.Noun}",
        Example = "60 dB",
    };

    private static readonly Dictionary<string, string> StructureAliases = new()
    {
        ["svf"] = SectionForm.StateVariable.Key,
        ["lattice"] = SectionForm.Wave.Key,
        ["error-feedback"] = SectionForm.ErrorFeedback.Key,
    };

    private static readonly ImmutableArray<string> DatapathKeys =
    [
        "sample_bits",
        "max_noise",
        "tolerance",
        FidelityLimit.Key,
        "structure",
    ];

    private static readonly ImmutableArray<(TargetKind Kind, string Noun, ImmutableArray<string> Keys)> Kinds =
    [
        (TargetKind.C, "a C", [.. DatapathKeys, SameAsReader.Key, "optimize"]),
        (TargetKind.Hdl, "an HDL", [.. DatapathKeys, SameAsReader.Key, "architecture", "clock"]),
        (TargetKind.Circuit, "a circuit", [.. CircuitTableReader.Keys, SameAsReader.Key]),
    ];

    public static TargetRequest Defaults(Target target) =>
        target.Costs is { } costs
            ? new DigitalRequest(target, new FixedPointOptions(costs), costs)
            : new CircuitRequest(target, new CircuitOptions());

    public static string NeedsSampleRate(Target target) =>
        $"the {target.Name} target is digital and needs this key. Add it, like sample_rate = \"48 kHz\".";

    public static bool HasCircuit(FilterDesign design) =>
        design is PrototypeFilter or IrrationalFilter { Model: TwoPort };

    public static string NoAnalogForm(FilterDesign design, string use) =>
        $"with family {design.FamilyKey} the filter is only digital, and {use} needs an analog one. "
        + "Leave that out, or use a family such as elliptic.";

    /// <summary>Such as "a C or an HDL"; empty for no target's key.</summary>
    public static string KindsTaking(string key) =>
        UserText.List([.. Kinds.Where(kind => kind.Keys.Contains(key)).Select(kind => kind.Noun)], "or");

    public ImmutableArray<TargetRequest> Read()
    {
        List<TargetRequest> requests = [];
        foreach (string name in tables.Keys)
        {
            if (catalog.Find(name) is not { } target)
            {
                tables.Reject(name, SpecificationReader.Misplaced(name) ?? catalog.Unknown(name));
            }
            else if (!target.IsDigital && design is not null && !HasCircuit(design))
            {
                tables.Reject(name, NoAnalogForm(design, "this target"));
            }
            else if (tables.Table(name) is { } table)
            {
                table.RejectUnknown(Kinds.Single(kind => kind.Kind == target.Kind).Keys, SpecificationReader.Misplaced);
                requests.Add(
                    target.IsDigital ? ReadDigital(target, table) : new CircuitRequest(target, ReadCircuit(table))
                );
            }
        }

        return new SameAsReader(tables, catalog).Join(requests);
    }

    /// <summary>
    /// A tolerance alone is the user's own trade of accuracy for cost, so the default gives way to it.
    /// </summary>
    private static FidelityLimit ReadFidelity(TableReader table)
    {
        if (!table.Has(FidelityLimit.Key))
        {
            return table.Has("tolerance") ? FidelityLimit.None : FidelityLimit.Default;
        }

        return table.HasWord(FidelityLimit.Key, FidelityLimit.MaskWord)
            ? FidelityLimit.None
            : new(
                table.Measure(FidelityLimit.Key, FidelityUnit, FidelityLimit.MinDb, FidelityLimit.MaxDb),
                IsHard: true
            );
    }

    /// <summary>With same_as the options are the leader's, and any key here is refused.</summary>
    private CircuitOptions ReadCircuit(TableReader table) =>
        table.Has(SameAsReader.Key) ? new()
        : design is IrrationalFilter { Model: TwoPort port } ? CircuitTableReader.ReadForTwoPort(table, port)
        : new CircuitTableReader(table, design as PrototypeFilter).Read();

    private DigitalRequest ReadDigital(Target target, TableReader table)
    {
        if (filter?.Has("sample_rate") == false)
        {
            filter.Reject("sample_rate", NeedsSampleRate(target));
        }
        else if (design is IrrationalFilter { Options: { Taps: null, Band: null } })
        {
            filter!.Reject("taps", IrrationalFilter.NeedsSize.Message);
        }

        if (table.Has("tolerance") && filter is not null && BandKeys.OfMask.All(filter.Has))
        {
            table.Reject("tolerance", ToleranceBesideMask);
        }

        string[] recursive = [.. SectionForm.General.Append(SectionForm.Wave).Select(form => form.Key), Network.Mixed];
        string? structure = design is FirFilter or ImportedTaps or IrrationalFilter { Options.Taps: not null }
            ? table.Choice("structure", [Auto, TappedLine.Key])
            : table.Choice(
                "structure",
                design is null ? [Auto, .. recursive, TappedLine.Key] : [Auto, .. recursive],
                StructureAliases
            );
        string? goal = target.Kind == TargetKind.C ? table.Choice("optimize", ["speed", "size"]) : null;
        CostModel costs = target.Costs is HardwareCosts hardware
            ? hardware with
            {
                Architecture = table.Choice<Architecture>("architecture"),
                ClockHz = table.Measure("clock", Unit.Hertz, 1e-3, 1e11),
            }
            : target.Costs!;
        var defaults = new FixedPointOptions(costs);
        FixedPointOptions options = defaults with
        {
            SampleBits = table.Integer("sample_bits", 8, 32) ?? defaults.SampleBits,
            MaxNoiseLsb = table.Measure("max_noise", Unit.Lsb, 1e-6, 1e9) ?? defaults.MaxNoiseLsb,
            ToleranceDb = table.Measure("tolerance", Unit.Decibel, 1e-8, 20) ?? defaults.ToleranceDb,
            Fidelity = ReadFidelity(table),
            Structure = structure == Auto ? null : structure,
        };
        return new DigitalRequest(target, options, costs) { IsCompact = goal == "size" };
    }
}
