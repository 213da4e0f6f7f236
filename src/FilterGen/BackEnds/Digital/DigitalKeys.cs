using FilterGen.BackEnds.Common;
using FilterGen.Design.Requests;
using FilterGen.Diagnostics;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.FixedPoint.Structures;
using FilterGen.FixedPoint.Taps;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.BackEnds.Digital;

/// <summary>Declares and reads the keys that the tables of all C and HDL targets have.</summary>
internal static class DigitalKeys
{
    private const string Auto = "auto";

    private static readonly FixedPointLimits Defaults = new();
    private static readonly List<(Key Key, Agreement Agrees)> DatapathKeys = [];

    private static readonly IntegerKey SampleBits = ShapesDatapath(
        new IntegerKey("sample_bits", 8, 32)
        {
            Help = "The width of the input and the output.",
            Default = Defaults.SampleBits,
        },
        (follower, leader) => (follower.InputBits, follower.SampleBits) == (leader.InputBits, leader.SampleBits)
    );

    private static readonly IntegerKey InputBits = ShapesDatapath(
        new IntegerKey("input_bits", RateSignal.PdmBits, 32)
        {
            Help = "The width of the input alone. 1 is a PDM stream, which needs a change of rate.",
            Details = "Full scale at the input is full scale at the output. See [Widths](targets.md#widths).",
            DefaultHelp = "sample_bits",
        },
        (follower, leader) => follower.InputBits == leader.InputBits
    );

    private static readonly IntegerKey OutputBits = ShapesDatapath(
        new IntegerKey("output_bits", 8, 32)
        {
            Help = "The width of the output alone, in whose LSB errors count.",
            DefaultHelp = "sample_bits",
        },
        (follower, leader) => follower.SampleBits == leader.SampleBits
    );

    private static readonly QuantityKey MaxNoise = ShapesDatapath(
        new QuantityKey("max_noise", Unit.Lsb, 1e-6, 1e9)
        {
            Help = "The most rms error, in LSB. Rounding the output alone costs 0.29.",
            Details = "A limit under 0.3 therefore cannot be met.",
            Default = Defaults.MaxNoiseLsb,
        },
        (follower, leader) => follower.MaxNoiseLsb == leader.MaxNoiseLsb
    );

    private static readonly QuantityKey Tolerance = ShapesDatapath(
        new QuantityKey("tolerance", Unit.Decibel, 1e-8, 20)
        {
            Help = "Without a mask: how far the gain may be from the design's.",
            Default = Defaults.ToleranceDb,
        },
        (follower, leader) => follower.ToleranceDb == leader.ToleranceDb
    );

    private static readonly Unit FidelityUnit = Unit.Decibel with
    {
        Noun = $"\"{FidelityLimit.MaskWord}\" or {Unit.Decibel.Noun}",
        Example = "60 dB",
    };

    private static readonly QuantityKey Fidelity = ShapesDatapath(
        new QuantityKey(FidelityLimit.Key, FidelityUnit, FidelityLimit.MinDb, FidelityLimit.MaxDb)
        {
            Help =
                "How far under the design's peak the error of the response, phase included, must stay. "
                + "mask asks only for the mask or the tolerance.",
            Details = "See [Fidelity](guarantees.md#fidelity).",
            Choices = [new(FidelityLimit.MaskWord, Value: null)],
            DefaultHelp = Invariant($"{FidelityLimit.DefaultDb} dB; with tolerance, no limit"),
        },
        (follower, leader) => follower.Fidelity.Db == leader.Fidelity.Db
    );

    private static readonly ChoiceKey<string> Structure = ShapesDatapath(
        new ChoiceKey<string>("structure", StructureChoices())
        {
            Help = "The form of the datapath. auto takes the cheapest; fir is for taps.",
            Details = "The others are the [structures](structures.md) of an IIR filter.",
            Default = Auto,
        },
        (follower, leader) => follower.Structure is null || follower.Structure == leader.Structure
    );

    private static readonly TargetNameKey SameAs = SharedKeys.SameAs with
    {
        Help = "Another C or HDL target, whose datapath this one takes, so that both give the same bits.",
    };

    /// <summary>Whether a follower's setting of one key can stand beside its leader's.</summary>
    private delegate bool Agreement(FixedPointLimits follower, FixedPointLimits leader);

    public static IEnumerable<Key> All => DatapathKeys.Select(entry => entry.Key).Append(SameAs);

    public static string NeedsSampleRate(Target target) =>
        $"the {target.Name} target is digital and needs this key. Add it, like sample_rate = \"48 kHz\".";

    /// <summary>The keys that shape a datapath, and on which a follower's table and its leader's differ.</summary>
    public static IEnumerable<string> Differences(FixedPointLimits own, FixedPointLimits shared) =>
        DatapathKeys.Where(entry => !entry.Agrees(own, shared)).Select(entry => entry.Key.Name);

    public static FixedPointLimits Read(Target target, TableReader table, FilterContext filter)
    {
        if (filter.Table is not null)
        {
            RequireSampleRate(target, filter.Table);
            if (table.Has(Tolerance) && MaskKeys.All.All(filter.Table.Has))
            {
                table.Reject(Tolerance, SharedKeys.ToleranceBesideMask);
            }
            else if (table.Has(Tolerance) && filter.Request is { StatesLimits: true })
            {
                table.Reject(Tolerance, "this key has no effect beside the filter's own limits. Remove it.");
            }
        }

        string structure = table.ReadOrDefault(Structure.Narrowed(word => Suits(word, filter.Request)));
        int sampleBits = table.ReadOrDefault(SampleBits);
        return new FixedPointLimits
        {
            InputBits = ReadInputBits(table, filter.Request) ?? sampleBits,
            SampleBits = table.Read(OutputBits) ?? sampleBits,
            MaxNoiseLsb = table.ReadOrDefault(MaxNoise),
            ToleranceDb = table.ReadOrDefault(Tolerance),
            Fidelity = ReadFidelity(table),
            Structure = structure == Auto ? null : structure,
        };
    }

    /// <summary>Declares a key on which a follower, by same_as, must agree with its leader.</summary>
    private static TKey ShapesDatapath<TKey>(TKey key, Agreement agrees)
        where TKey : Key
    {
        DatapathKeys.Add((key, agrees));
        return key;
    }

    private static ImmutableArray<Choice<string>> StructureChoices()
    {
        IEnumerable<string> sectionForms = SectionForm.General.Append(SectionForm.Wave).Select(form => form.Key);
        return Choices
            .Of([Auto, .. sectionForms, SectionNetwork.Mixed, TappedLine.Key])
            .WithAliases(SectionForm.StateVariable.Key, "svf")
            .WithAliases(SectionForm.Wave.Key, "lattice")
            .WithAliases(SectionForm.ErrorFeedback.Key, "error-feedback");
    }

    private static void RequireSampleRate(Target target, TableReader filterTable)
    {
        if (!filterTable.Has(SharedKeys.SampleRate))
        {
            filterTable.Reject(SharedKeys.SampleRate, NeedsSampleRate(target));
        }
    }

    /// <summary>Whether a structure can build a filter. Where [filter] has faults, any is let through.</summary>
    private static bool Suits(string structure, FilterRequest? filter)
    {
        if (structure == Auto || filter is null)
        {
            return true;
        }

        return structure == TappedLine.Key ? filter.IsFir : filter.HasSections;
    }

    private static int? ReadInputBits(TableReader table, FilterRequest? filter)
    {
        int? bits = table.Read(InputBits);
        if (bits == RateSignal.PdmBits && filter is { IsMultirate: false })
        {
            table.Reject(
                InputBits,
                "1 bit is a PDM stream, which needs a filter that changes the rate. Give a stage decimate, "
                    + "use family = \"resampler\", or set input_bits to 2 or more."
            );
        }

        return bits;
    }

    private static FidelityLimit ReadFidelity(TableReader table)
    {
        if (table.Has(Fidelity))
        {
            return new(table.Read(Fidelity), IsHard: true);
        }

        // A tolerance alone is the user's own trade of accuracy for cost, so the default gives way to it.
        return table.Has(Tolerance) ? FidelityLimit.None : FidelityLimit.Default;
    }
}
