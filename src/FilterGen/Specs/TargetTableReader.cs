using FilterGen.Circuits;
using FilterGen.Datapaths;
using FilterGen.Datapaths.Costs;
using FilterGen.Datapaths.Hardware;
using FilterGen.Datapaths.Structures;
using FilterGen.Datapaths.Taps;
using FilterGen.Design;
using FilterGen.Design.Irrational;
using FilterGen.Design.Taps;
using FilterGen.Formats;
using FilterGen.Targets;

namespace FilterGen.Specs;

/// <summary>Reads the [target.NAME] tables.</summary>
/// <param name="tables">The table that holds them.</param>
/// <param name="filter">The [filter] table, if there is one.</param>
/// <param name="design">What it asks for, if it is sound.</param>
/// <param name="catalog">The targets that there are.</param>
internal sealed class TargetTableReader(TableReader tables, TableReader? filter, FilterDesign? design, TargetCatalog catalog)
{
    public const string ToleranceBesideMask = "this key has no effect beside a mask, which is then the limit. Remove it.";

    private const string Auto = "auto";

    private static readonly Dictionary<string, string> StructureAliases = new()
    {
        ["svf"] = SectionForm.StateVariable.Key,
        ["lattice"] = SectionForm.Wave.Key,
        ["error-feedback"] = SectionForm.ErrorFeedback.Key,
    };

    private static readonly ImmutableArray<string> DatapathKeys = ["sample_bits", "max_noise", "tolerance", "structure"];

    private static readonly ImmutableArray<(TargetKind Kind, string Noun, ImmutableArray<string> Keys)> Kinds =
    [
        (TargetKind.C, "a C", [.. DatapathKeys, "same_as", "optimize"]),
        (TargetKind.Hdl, "an HDL", [.. DatapathKeys, "same_as", "architecture", "clock"]),
        (TargetKind.Circuit, "a circuit", CircuitTableReader.Keys),
    ];

    public static TargetRequest Defaults(Target target) =>
        target.Costs is { } costs ? new DigitalRequest(target, new FixedPointOptions(costs)) : new CircuitRequest(target, new CircuitOptions());

    public static string NeedsSampleRate(Target target) => $"the {target.Name} target is digital and needs this key. Add it, like sample_rate = \"48 kHz\".";

    public static bool HasCircuit(FilterDesign design) => design is PrototypeFilter or IrrationalFilter { Model: TwoPort };

    public static string NoAnalogForm(FilterDesign design, string use) =>
        $"with family {design.FamilyKey} the filter is only digital, and {use} needs an analog one. Leave that out, or use a family such as elliptic.";

    /// <summary>Such as "a C or an HDL"; empty for no target's key.</summary>
    public static string KindsTaking(string key) => UserText.List([.. Kinds.Where(kind => kind.Keys.Contains(key)).Select(kind => kind.Noun)], "or");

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
                requests.Add(target.IsDigital ? ReadDigital(target, table) : new CircuitRequest(target, design is IrrationalFilter { Model: TwoPort port }
                    ? CircuitTableReader.ReadForTwoPort(table, port)
                    : new CircuitTableReader(table, design as PrototypeFilter).Read()));
            }
        }

        // The datapath is shared, so a structure that only a follower names is its leader's too.
        string? StructureFor(Target leader) => requests.OfType<DigitalRequest>().Where(other => other.Target == leader || other.SameAs == leader.Name)
            .OrderBy(other => other.SameAs is not null).Select(other => other.Options.Structure).FirstOrDefault(structure => structure is not null);
        DigitalRequest Leader(Target target)
        {
            var leader = (DigitalRequest)(requests.Find(request => request.Target == target) ?? Defaults(target));
            return leader with { Options = leader.Options with { Structure = StructureFor(target) } };
        }

        return
        [
            .. requests.Select(request => request is not DigitalRequest digital ? request
                : digital.SameAs is { } name ? Follow(digital, Leader(catalog.Find(name)!))
                : Leader(digital.Target)),
        ];
    }

    private DigitalRequest ReadDigital(Target target, TableReader table)
    {
        if (filter?.Has("sample_rate") == false)
        {
            filter.Reject("sample_rate", NeedsSampleRate(target));
        }
        else if (design is IrrationalFilter { Options: { Taps: null, Band: null } })
        {
            filter!.Reject("taps", IrrationalFilter.NeedsSize);
        }

        if (table.Has("tolerance") && filter is not null && BandKeys.OfMask.All(filter.Has))
        {
            table.Reject("tolerance", ToleranceBesideMask);
        }

        string[] recursive = [.. SectionForm.General.Append(SectionForm.Wave).Select(form => form.Key), Network.Mixed];
        string? structure = design is FirFilter or ImportedTaps or IrrationalFilter { Options.Taps: not null }
            ? table.Choice("structure", [Auto, TappedLine.Key])
            : table.Choice("structure", design is null ? [Auto, .. recursive, TappedLine.Key] : [Auto, .. recursive], StructureAliases);
        string? goal = target.Kind == TargetKind.C ? table.Choice("optimize", ["speed", "size"]) : null;
        string? sameAs = table.Has("same_as") ? table.Choice("same_as", [.. catalog.All.Where(other => other.IsDigital && other != target).Select(other => other.Name)]) : null;
        var defaults = new FixedPointOptions(target.Costs is HardwareCosts hardware
            ? hardware with { Architecture = table.Choice<Architecture>("architecture"), ClockHz = table.Measure("clock", Unit.Hertz, 1e-3, 1e11) }
            : target.Costs!);
        return new DigitalRequest(
            target,
            new FixedPointOptions(
                defaults.Costs,
                table.Integer("sample_bits", 8, 32) ?? defaults.SampleBits,
                table.Measure("max_noise", Unit.Lsb, 1e-6, 1e9) ?? defaults.MaxNoiseLsb,
                table.Measure("tolerance", Unit.Decibel, 1e-8, 20) ?? defaults.ToleranceDb,
                structure == Auto ? null : structure),
            sameAs)
        { IsCompact = goal == "size" };
    }

    /// <summary>Equal options give the same datapath, so a follower simply takes its leader's.</summary>
    private DigitalRequest Follow(DigitalRequest follower, DigitalRequest leader)
    {
        TableReader table = tables.Table(follower.Target.Name)!;
        Target target = leader.Target;
        if (leader.SameAs is not null)
        {
            table.Reject("same_as", $"{target.Name} itself follows {leader.SameAs}. Name a target that has no same_as.");
        }

        (FixedPointOptions own, FixedPointOptions shared) = (follower.Options, leader.Options);
        (string, bool)[] keys =
        [
            ("sample_bits", own.SampleBits == shared.SampleBits), ("max_noise", own.MaxNoiseLsb == shared.MaxNoiseLsb), ("tolerance", own.ToleranceDb == shared.ToleranceDb),
            ("structure", own.Structure is null || own.Structure == shared.Structure),
        ];
        foreach ((string key, bool agrees) in keys)
        {
            if (table.Has(key) && !agrees)
            {
                table.Reject(key, $"with same_as, the datapath comes from {target.Name}, where this differs. Set it in [target.{target.Name}].");
            }
        }

        return follower with { Options = shared };
    }
}
