using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Specs;
using FilterGen.Specs.Filters;
using FilterGen.Specs.TargetFiles;

namespace FilterGen.Tests.Specs;

/// <summary>A declaration of a key, in one table that takes it.</summary>
/// <param name="Table">The table's dotted path, such as target.host; empty above the first table.</param>
/// <param name="Key">The declaration.</param>
/// <param name="Families">The families that it is for; empty for any.</param>
internal sealed record DeclaredKey(string Table, Key Key, ImmutableArray<string> Families)
{
    private const string FactorTable = "filter.factors";
    private const string BandTable = "filter.bands";
    private const string Cable = Spec.TwistedPair + "; length = 10";

    private static readonly string[] BandEdges = ["from", "to"];

    /// <summary>What some keys of [filter] need beside them to be read.</summary>
    private static readonly string[] Companions =
    [
        "",
        "optimize = 'loss'",
        "optimize = 'energy'",
        "convexity = 0; optimize = 'slope'",
        "alpha = 1",
        "characteristic = [0, 1]",
        "zeros = 2",
        "ripple = 1",
        "sample_rate = 8000",
        "file = 'absent.csv'",
    ];

    /// <summary>Filters between which every word of a target's key has a use. A faulty one rules out no word.</summary>
    private static readonly string[] TargetFilters =
    [
        Spec.Simple,
        "family = 'kaiser'; sample_rate = 1000; taps = 11; cutoff = 100",
        "family = 'butterworth'; band = 'bandpass'; order = 2; cutoff = [99, 101]",
        Cable,
        Cable + "; source = 'matched'; load = 'matched'",
        Cable + "; load = 'short'",
        "family = 'unheard-of'",
    ];

    /// <summary>Every declaration. The first built-in target of each back end stands for the others.</summary>
    public static ImmutableArray<DeclaredKey> All { get; } =
    [
        .. SpecificationKeys.TopLevel.Select(key => new DeclaredKey("", key, [])),
        .. Of("filter", FilterKinds.Groups),
        .. FilterKinds
            .Groups.SelectMany(group => group.Keys.OfType<TablesKey>())
            .SelectMany(tables => tables.Inner, (tables, key) => new DeclaredKey($"filter.{tables}", key, [])),
        .. TargetCatalog
            .BuiltIn.All.DistinctBy(target => target.BackEnd)
            .SelectMany(target => Of($"target.{target.Name}", target.BackEnd.TableKeys)),
    ];

    /// <summary>The key's path as messages give it.</summary>
    private string Path => Table is FactorTable or BandTable ? $"{Table}[1].{Key}" : $"{Table}.{Key}".TrimStart('.');

    /// <summary>The keys that a band requires besides this one.</summary>
    private IEnumerable<string> OtherEdges => BandEdges.Except([Key.Name]);

    /// <summary>Filters beside which the key may be read.</summary>
    public IEnumerable<string> Settings
    {
        get
        {
            if (Table == FactorTable)
            {
                return ["family = 'fractional'; factors.root = 1; factors.power = 1"];
            }

            if (Table == BandTable)
            {
                return ["family = 'multiband'; bands.from = 1; bands.to = 2"];
            }

            if (Table != "filter")
            {
                return TargetFilters;
            }

            return from family in Families.DefaultIfEmpty("butterworth")
                from companion in Companions
                select $"family = '{family}'; {companion}";
        }
    }

    /// <summary>What the declaration alone says of a value, without its place; null if it takes it.</summary>
    public string? OwnFault(string value)
    {
        var problems = new Problems();
        Key.Check(new TableReader(TomlParser.Parse($"{Key} = {value}", "alone"), "", problems));
        return FaultsAt(Key.Name, Record.Exception(problems.ThrowIfAny)).SingleOrDefault();
    }

    /// <summary>What the whole reader says of this key with a value, beside the keys of a filter.</summary>
    public string[] Faults(string setting, string value)
    {
        string[] overrides = [$"{Table}.{Key}={value}".TrimStart('.')];
        return FaultsAt(
            Path,
            Record.Exception(() => SpecificationReader.Parse(Spec.Toml(setting), "spec.toml", overrides))
        );
    }

    /// <summary>The least that the schema needs around a value of this key.</summary>
    public string Document(string value) =>
        Table switch
        {
            "" => $"{Key} = {value}\n[filter]",
            "filter" => $"[filter]\n{Key} = {value}",
            FactorTable => $"[{Table}]\n{Key} = {value}\n{(Key.Name == "root" ? "power" : "root")} = 1",
            BandTable => $"[{Table}]\n{Key} = {value}\n{string.Join('\n', OtherEdges.Select(edge => $"{edge} = 1"))}",
            _ => $"[filter]\n[{Table}]\n{Key} = {value}",
        };

    public override string ToString() => Path;

    private static IEnumerable<DeclaredKey> Of(string table, IEnumerable<KeyGroup> groups) =>
        groups.SelectMany(group => group.Keys, (group, key) => new DeclaredKey(table, key, group.Families));

    private static string[] FaultsAt(string path, Exception error)
    {
        string message = error is null ? "" : Assert.IsType<InvalidInputException>(error).Message;
        IEnumerable<string[]> lines = message.Split('\n').Select(line => line.Split($": {path}: ", 2));
        return [.. lines.Where(parts => parts.Length == 2).Select(parts => parts[1])];
    }
}
