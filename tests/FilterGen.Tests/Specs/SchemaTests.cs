using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FilterGen.Specs;
using FilterGen.Specs.TargetFiles;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>
/// The readers say what they take when they are given something else, and the schema is held to those answers.
/// </summary>
public class SchemaTests
{
    private const string Nonsense = "zzzzzzzzzzzzzzzzzzzzzzzz";
    private const string Cable = Spec.TwistedPair + "; length = 10";

    /// <summary>Some keys are read only beside others.</summary>
    private static readonly string[] Filters =
    [
        .. Words(Schema("filter")["properties"]["family"]).Select(family => $"family = '{family}'"),
        "family = 'convex'; optimize = 'loss'",
        "family = 'convex'; optimize = 'energy'",
        "family = 'convex'; convexity = 0; optimize = 'slope'",
        "family = 'butterworth'; zeros = 2",
        "family = 'imported'; file = 'absent.csv'",
    ];

    private static readonly string[] SoundFilters =
    [
        Spec.Simple,
        "family = 'kaiser'; sample_rate = 1000; taps = 11; cutoff = 100",
        Cable,
    ];

    public static TheoryData<string> Tables =>
        ["", "filter", .. TargetCatalog.BuiltIn.Names.Select(name => $"target.{name}")];

    [Theory]
    [MemberData(nameof(Tables))]
    public void ItHasTheKeysThatTheReadersTake(string table)
    {
        Assert.Equal(Offered(Complaints(table, Nonsense, "1")), Keys(table).Select(key => key.Name).Order());
        Assert.False((bool)Schema(table)["additionalProperties"]);
        Assert.All(Keys(table), key => Assert.EndsWith(".", (string)key.Schema["description"]));
    }

    [Fact]
    public void ItHasEveryTarget()
    {
        Assert.Equal(TargetCatalog.BuiltIn.Names.Order(), Keys("target").Select(key => key.Name).Order());
        Assert.Equal(TargetCatalog.BuiltIn.Names.Order(), Words(Schema("")["definitions"]["built_in"]).Order());
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void ItHasTheChoicesThatTheReadersOffer(string table) =>
        Assert.All(Keys(table).Where(key => key.Name is not ("source" or "load" or "fidelity")), key =>
            Assert.Equal(
                Offered(Complaints(table, key.Name, $"'{Nonsense}'")),
                Words(key.Schema).Where(word => table != $"target.{word}").Order()
            )
        );

    [Theory]
    [MemberData(nameof(Tables))]
    public void TheReadersTakeEveryWordAndAliasInIt(string table) =>
        Assert.All(Keys(table), key =>
            Assert.All(Words(key.Schema).Concat(Aliases(key.Schema)).Where(word => table != $"target.{word}"), word =>
                Assert.Contains(
                    Complaints(table, key.Name, $"'{Nonsense}'").Zip(Complaints(table, key.Name, $"'{word}'")),
                    said => said.First.Contains(Nonsense) && !said.Second.Contains($"\"{word}\" is not")
                )
            )
        );

    [Theory]
    [MemberData(nameof(Tables))]
    public void ItsRangesAreTheWidestThatTheReadersAllow(string table) =>
        Assert.All(Keys(table).Where(key => key.Name != "sos"), key =>
        {
            static double Number(Group text) => double.Parse(text.Value, CultureInfo.InvariantCulture);
            Match[] ranges =
            [
                .. Complaints(table, key.Name, "1e200")
                    .Concat(Complaints(table, key.Name, "[1e200]"))
                    .SelectMany(text =>
                        Regex.Matches(
                            text,
                            @"must be [^.]* from (-?\d[-+.e\d]*) to (-?\d([-+.e\d]*\d)?)",
                            RegexOptions.IgnoreCase
                        )
                    ),
            ];
            JsonNode numeric = Forms(key.Schema).SingleOrDefault(form => form["minimum"] is not null);
            Assert.Equal(
                (
                    key.Name,
                    ranges.Min(range => (double?)Number(range.Groups[1])),
                    ranges.Max(range => (double?)Number(range.Groups[2]))
                ),
                (key.Name, (double?)numeric?["minimum"], (double?)numeric?["maximum"])
            );
        });

    [Fact, Slow]
    public async Task EveryExampleIsValid()
    {
        string[] examples =
        [
            .. Directory.GetFiles(Path.Combine(Repository.Root, "examples"), "*.toml").Select(File.ReadAllText),
            PageBlocks.Of("README.md", "toml")[0],
        ];
        Assert.Equal(examples.Select(_ => Array.Empty<string>()), await SpecificationSchema.FaultsAsync(examples));
    }

    [Fact, Slow]
    public async Task AliasesAndAUsersOwnTargetAreValid() =>
        Assert.Equal(
            [
                [],
                [],
            ],
            await SpecificationSchema.FaultsAsync(
                Spec.Toml("family = 'cauer'; band = 'low-pass'; order = 3; cutoff = '3k4'"),
                "target_folder = 'mine'\n"
                    + Spec.Toml(
                        $"{Spec.Simple}; [target.my-core]; optimize = 'size'; [target.vhdl]; same_as = 'my-core'"
                    )
            )
        );

    [Theory, Slow]
    [InlineData("pasband = 3400", "filter: ", "pasband")]
    [InlineData("band = 'lowpas'", "filter.band: ", "lowpas")]
    [InlineData("order = 2.5", "filter.order: ", "integer")]
    [InlineData("ripple = 'half'", "filter.ripple: ", "half")]
    [InlineData("factors = [{ root = 1, powr = 0.5 }]", "filter.factors: ", "powr")]
    [InlineData("[target.cortex-m5]", "target: ", "cortex-m5")]
    [InlineData("[target.avr]; sample_bits = 64", "target.avr.sample_bits: ", "32")]
    [InlineData("[target.avr]; clock = '16 MHz'", "target.avr: ", "clock")]
    [InlineData("[targets.avr]", ": ", "targets")]
    public async Task ASlipIsRejected(string keys, string place, string word)
    {
        string fault = Assert.Single(
            (await SpecificationSchema.FaultsAsync(Spec.Toml($"family = 'elliptic'; {keys}")))[0]
        );
        Assert.StartsWith(place, fault);
        Assert.Contains(word, fault);
    }

    [Fact]
    public void TheCommandGivesTheCommittedFile()
    {
        using var work = new Workspace();
        Assert.Equal(SpecificationSchema.Text, work.Run("schema").Succeeded().Output);
        work.Run("schema", "-o", work.Write("old.json", "{}")).Exited(0, "old.json");
        Assert.Equal(SpecificationSchema.Text, File.ReadAllText(work["old.json"]));

        work.Run("schema", "-o", work.Spec(Spec.Simple)).Exited(2, "not a JSON file");
        Assert.Equal(Spec.Toml(Spec.Simple), File.ReadAllText(work["spec.toml"]));
    }

    private static JsonNode Schema(string table) =>
        table
            .Split('.', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(SpecificationSchema.Root, (node, key) => Resolved(node["properties"][key]));

    private static JsonNode Resolved(JsonNode node) =>
        node["$ref"] is { } link ? node.Root["definitions"][((string)link).Split('/')[^1]] : node;

    private static IEnumerable<(string Name, JsonNode Schema)> Keys(string table) =>
        Schema(table)["properties"].AsObject().Select(key => (key.Key, Resolved(key.Value)));

    private static JsonNode[] Forms(JsonNode key) => key["anyOf"] is JsonArray forms ? [.. forms] : [key];

    private static IEnumerable<string> Words(JsonNode key) =>
        Forms(key).SelectMany(form => form["enum"]?.AsArray().GetValues<string>() ?? []);

    private static IEnumerable<string> Aliases(JsonNode key) =>
        Forms(key)
            .SelectMany(form => (string)form["pattern"] is ['^', '(', .. var words, ')', '$'] ? words.Split('|') : []);

    /// <summary>The words of each "Use a, b or c."</summary>
    private static IEnumerable<string> Offered(IEnumerable<string> complaints) =>
        complaints
            .SelectMany(text => Regex.Matches(text, @"(?:unknown key|is not available)\. Use ([^.]*)\."))
            .SelectMany(match => Regex.Split(match.Groups[1].Value, ", | or "))
            .Distinct()
            .Order();

    /// <summary>What the readers say of one key's value, beside each filter that might matter.</summary>
    private static IEnumerable<string> Complaints(string table, string key, string value)
    {
        string path = $"{table}.{key}".TrimStart('.');
        return (table == "filter" ? Filters : SoundFilters).Select(filter =>
            Record.Exception(() => SpecificationReader.Parse(Spec.Toml(filter), "spec.toml", [$"{path}={value}"]))
                is { } error
                ? string.Join(
                    '\n',
                    Assert
                        .IsType<InvalidInputException>(error)
                        .Message.Split('\n')
                        .Where(line => line.Contains($": {path}: "))
                )
                : ""
        );
    }
}
