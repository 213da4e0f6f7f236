using FilterGen.Design.Equalisers;
using FilterGen.Design.Fractional;
using FilterGen.Design.Imported;
using FilterGen.Design.Requests;
using FilterGen.Design.Taps;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs;

/// <summary>What the readers of each kind of filter share.</summary>
/// <param name="Table">[filter].</param>
/// <param name="Problems">Where it records faults.</param>
/// <param name="SampleRate">Null if absent or wrong.</param>
/// <param name="GainDb">Zero if absent or wrong.</param>
/// <param name="AllKeysKnown">If not, a missing key may be a misspelt one, which must not be reported twice.</param>
internal sealed record FilterTable(
    TableReader Table,
    Problems Problems,
    double? SampleRate,
    double GainDb,
    bool AllKeysKnown
)
{
    public bool Require(string key, string hint)
    {
        if (!Table.Has(key) && AllKeysKnown)
        {
            Table.Reject(key, $"this key is missing. {hint}");
        }

        return Table.Has(key);
    }
}

/// <summary>Reads the keys of [filter] that every family has, and hands the rest to the reader of its kind.</summary>
/// <param name="table">The table.</param>
/// <param name="problems">Where it records faults.</param>
/// <param name="folder">Where a relative path starts.</param>
/// <param name="forComparison">Whether only a mask is needed, and no family.</param>
internal sealed class FilterTableReader(TableReader table, Problems problems, string folder, bool forComparison)
{
    private static readonly ImmutableArray<string> FirNames = [.. FirMethod.All.Select(method => method.Key)];

    private static readonly ImmutableArray<(
        string Noun,
        ImmutableArray<string> Names,
        ImmutableArray<string> Keys
    )> Kinds =
    [
        (
            "one with an order, such as butterworth",
            FamilyReader.Names,
            [.. BandKeys.OfSizing, "order", .. FamilyReader.Keys]
        ),
        (UserText.List(FirNames, "or"), FirNames, [.. BandKeys.OfSizing, "taps"]),
        (Biquad.Name, [Biquad.Name], BiquadReader.Keys),
        (ImportedFilter.Name, [ImportedFilter.Name], [.. SharedKeys.OfMask, .. ImportReader.Keys]),
        (Operator.Name, [Operator.Name], [.. IrrationalReader.Keys, .. OperatorReader.Keys]),
        (Line.Name, [Line.Name], [.. IrrationalReader.Keys, .. TwoPortReader.LineKeys]),
        (FractionalSection.Name, [FractionalSection.Name], [.. IrrationalReader.Keys, .. TwoPortReader.SectionKeys]),
    ];

    private static readonly ImmutableArray<string> Names = [.. Kinds.SelectMany(kind => kind.Names)];

    private static readonly Dictionary<string, string> Aliases = new(FamilyReader.Aliases)
    {
        ["remez"] = "equiripple",
        ["parksmcclellan"] = "equiripple",
        ["firpm"] = "equiripple",
        ["firls"] = "least-squares",
        ["import"] = ImportedFilter.Name,
        ["transmissionline"] = Line.Name,
        ["cable"] = Line.Name,
    };

    public static ImmutableArray<string> Keys { get; } =
    ["family", "band", "sample_rate", "gain", .. Kinds.SelectMany(kind => kind.Keys).Distinct()];

    /// <summary>Null where a problem was recorded.</summary>
    public FilterRequest? Read()
    {
        int before = problems.Count;
        table.RejectUnknown(Keys, SpecificationReader.Misplaced);
        bool allKeysKnown = problems.Count == before;
        string? name =
            table.Has("family") ? table.Choice("family", Names, Aliases)
            : forComparison ? Names[0]
            : null;
        var filter = new FilterTable(
            table,
            problems,
            table.Measure("sample_rate", Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz),
            table.Measure("gain", Unit.Decibel, -120, 120) ?? 0,
            allKeysKnown
        );
        if (forComparison)
        {
            Array.ForEach([.. SharedKeys.OfMask], key =>
                filter.Require(key, $"Families are compared on a mask: {UserText.List(SharedKeys.OfMask, "and")}.")
            );
        }
        else
        {
            filter.Require("family", UserText.Suggest("", Names));
        }

        if (name is not null)
        {
            RejectOtherKinds(name);
        }

        if (
            name is not (null or Operator.Name or Line.Name or FractionalSection.Name)
            && !FamilyReader.Names.Contains(name)
        )
        {
            filter.Require(
                "sample_rate",
                $"With family {name} the filter is digital, so add it, like sample_rate = \"48 kHz\"."
            );
        }
        else if (filter.GainDb != 0 && !table.Has("sample_rate"))
        {
            table.Reject("gain", "only a digital filter has a gain. Add a sample_rate, or remove it.");
        }

        // The way of sizing is not checked where the comparison has already asked for a whole mask.
        filter = filter with { AllKeysKnown = allKeysKnown && !forComparison };
        FilterRequest? design = name switch
        {
            Biquad.Name => BiquadReader.Read(filter),
            ImportedFilter.Name => new ImportReader(filter, folder).Read(),
            Operator.Name => IrrationalReader.Read(filter, OperatorReader.Read(filter)),
            Line.Name => IrrationalReader.Read(filter, new TwoPortReader(filter).ReadLine()),
            FractionalSection.Name => IrrationalReader.Read(filter, new TwoPortReader(filter).ReadSection()),
            _ when FirMethod.All.FirstOrDefault(method => method.Key == name) is { } method => FirReader.Read(
                filter,
                method
            ),
            null when table.Has("q") || table.Has("factors") || table.Has("capacitance") => null,
            _ => new PrototypeReader(filter).Read(name),
        };
        return problems.Count > before ? null : design;
    }

    private static string OwnersOf(string key) =>
        string.Join(
            ", or ",
            Kinds
                .Where(kind => kind.Keys.Contains(key))
                .Select(kind => kind.Names == FamilyReader.Names ? FamilyReader.OwnersOf(key) ?? kind.Noun : kind.Noun)
        );

    private void RejectOtherKinds(string name)
    {
        ImmutableArray<string> own = Kinds.Single(kind => kind.Names.Contains(name)).Keys;
        foreach (string key in Kinds.SelectMany(kind => kind.Keys).Except(own).Where(table.Has))
        {
            table.Reject(
                key,
                (key, own.Contains("taps")) switch
                {
                    ("order", _) when own.Contains("fit") =>
                        "this filter has no finite order. To build it, give taps or fit in place of this key.",
                    ("order", true) => "an FIR filter is sized by its number of taps, which is its order plus one. "
                        + "Write taps in place of this key.",
                    ("taps", _) when name == ImportedFilter.Name =>
                        "this is the length of a filter that FilterGen designs. Give a list of taps as coefficients.",
                    _ when key != "optimize" && TargetTableReader.KindsTaking(key) is { Length: > 0 } kinds =>
                        $"with family {name}, this key belongs in the [target.NAME] table of {kinds} target. "
                            + "Move it there.",
                    _ => $"this key has no effect unless the family is {OwnersOf(key)}. "
                        + "Remove it, or change the family.",
                }
            );
        }
    }
}
