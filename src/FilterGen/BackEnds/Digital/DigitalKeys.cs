using FilterGen.BackEnds.Common;
using FilterGen.Design.Requests;
using FilterGen.Diagnostics;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Structures;
using FilterGen.FixedPoint.Taps;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.BackEnds.Digital;

/// <summary>Reads the keys that the tables of all C and HDL targets have.</summary>
internal static class DigitalKeys
{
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

    public static ImmutableArray<string> All { get; } =
    ["sample_bits", "max_noise", "tolerance", FidelityLimit.Key, "structure", SharedKeys.SameAs];

    public static string NeedsSampleRate(Target target) =>
        $"the {target.Name} target is digital and needs this key. Add it, like sample_rate = \"48 kHz\".";

    /// <summary>The keys that shape a datapath, and on which a follower's table and its leader's differ.</summary>
    public static IEnumerable<string> Differences(FixedPointLimits own, FixedPointLimits shared)
    {
        (string Key, bool Agrees)[] keys =
        [
            ("sample_bits", own.SampleBits == shared.SampleBits),
            ("max_noise", own.MaxNoiseLsb == shared.MaxNoiseLsb),
            ("tolerance", own.ToleranceDb == shared.ToleranceDb),
            (FidelityLimit.Key, own.Fidelity.Db == shared.Fidelity.Db),
            ("structure", own.Structure is null || own.Structure == shared.Structure),
        ];
        return keys.Where(key => !key.Agrees).Select(key => key.Key);
    }

    public static FixedPointLimits Read(Target target, TableReader table, FilterContext filter)
    {
        if (filter.Table?.Has("sample_rate") == false)
        {
            filter.Table.Reject("sample_rate", NeedsSampleRate(target));
        }
        else if (filter.Request?.DigitalObstacle is { } obstacle)
        {
            filter.Table?.Reject(obstacle.Key, obstacle.Message);
        }

        if (table.Has("tolerance") && filter.Table is not null && SharedKeys.OfMask.All(filter.Table.Has))
        {
            table.Reject("tolerance", SharedKeys.ToleranceBesideMask);
        }

        string? structure = ReadStructure(table, filter.Request);
        var defaults = new FixedPointLimits();
        return new FixedPointLimits
        {
            SampleBits = table.Integer("sample_bits", 8, 32) ?? defaults.SampleBits,
            MaxNoiseLsb = table.Measure("max_noise", Unit.Lsb, 1e-6, 1e9) ?? defaults.MaxNoiseLsb,
            ToleranceDb = table.Measure("tolerance", Unit.Decibel, 1e-8, 20) ?? defaults.ToleranceDb,
            Fidelity = ReadFidelity(table),
            Structure = structure == Auto ? null : structure,
        };
    }

    private static string? ReadStructure(TableReader table, FilterRequest? filter)
    {
        if (filter is { IsFir: true })
        {
            return table.Choice("structure", [Auto, TappedLine.Key]);
        }

        string[] recursive = [.. SectionForm.General.Append(SectionForm.Wave).Select(form => form.Key), Network.Mixed];
        string[] choices = filter is null ? [Auto, .. recursive, TappedLine.Key] : [Auto, .. recursive];
        return table.Choice("structure", choices, StructureAliases);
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

        if (table.HasWord(FidelityLimit.Key, FidelityLimit.MaskWord))
        {
            return FidelityLimit.None;
        }

        double? db = table.Measure(FidelityLimit.Key, FidelityUnit, FidelityLimit.MinDb, FidelityLimit.MaxDb);
        return new(db, IsHard: true);
    }
}
