using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Specs.Schema;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>Walks the declarations of the keys, and holds the readers, the schema and the manual to each.</summary>
public class KeyTableTests
{
    private const string Nonsense = "'zzzzzzzzzzzzzzzzzzzzzzzz'";

    private static readonly DeclaredKey[] WithWords = [.. DeclaredKey.All.Where(each => each.Key.Words.Count > 0)];
    private static readonly DeclaredKey[] WithRanges = [.. DeclaredKey.All.Where(each => each.Key.Range is not null)];

    [Fact]
    public void TheSchemaIsUpToDate() =>
        CommittedFile.AssertUpToDate("schema/filtergen.schema.json", SchemaWriter.Write());

    [Fact]
    public void TheReferenceIsUpToDate() => CommittedFile.AssertUpToDate("docs/keys.md", KeyReference.Write());

    [Fact]
    public void EveryHelpEndsAsASentence() => Assert.All(DeclaredKey.All, each => Assert.EndsWith(".", each.Key.Help));

    [Fact]
    public void EveryKeyIsReadThroughItsDeclaration() =>
        Assert.All(DeclaredKey.All.Where(each => each.Key.Kind != ValueKind.TargetName), each =>
        {
            string wrong = each.Key.Kind == ValueKind.WholeNumber ? "2.5" : "[[[1]]]";
            Assert.NotEmpty(SettingsThatRefuse(each, wrong));
        });

    [Fact]
    public void TheReadersTakeEveryWordAndGiveEachAliasItsMeaning() => Assert.All(WithWords, each =>
        {
            string[] settings = [.. each.Settings.Where(setting => each.Faults(setting, Nonsense).Length > 0)];
            Assert.All(each.Key.Words, word =>
            {
                Assert.All(word.Spellings, spelling =>
                    Assert.Contains(settings, setting => each.Faults(setting, $"'{spelling}'").Length == 0)
                );
                Assert.Single(word.Spellings.Select(spelling => ValueOf(each.Key, spelling)).Distinct());
            });
        });

    [Fact]
    public void TheReadersEnforceEveryBound() => Assert.All(WithRanges, each =>
        {
            Assert.All(Bounds(each.Key), bound => Assert.Null(each.OwnFault(bound)));
            Assert.All(BeyondBounds(each.Key, [each.Key.Range]), value =>
                Assert.NotEmpty(SettingsThatRefuse(each, value))
            );
        });

    [Fact]
    public void TheReadersRefuseEveryListThatIsTooLong() =>
        Assert.All(DeclaredKey.All.Where(each => each.Key is QuantitiesKey { MaxCount: not null }), each =>
            Assert.All(each.Settings, setting => Assert.NotEmpty(each.Faults(setting, TooLong(each.Key))))
        );

    [Fact, Slow]
    public Task TheSchemaTakesEveryWordAliasAndBound() =>
        AssertSchemaAsync(
            isValid: true,
            [
                .. from each in WithWords
                from spelling in each.Key.Words.SelectMany(word => word.Spellings)
                select each.Document($"'{spelling}'"),
                .. WithRanges.SelectMany(each => Bounds(each.Key).Select(each.Document)),
            ]
        );

    /// <summary>The schema checks each key alone, so for one name it has the widest of the declared ranges.</summary>
    [Fact, Slow]
    public Task TheSchemaRefusesOtherWordsAndWhatNoDeclarationTakes() =>
        AssertSchemaAsync(
            isValid: false,
            [
                .. WithWords.Select(each => each.Document(Nonsense)),
                .. from each in WithRanges
                let namesakes = WithRanges.Where(other => other.Table == each.Table && other.Key.Name == each.Key.Name)
                from value in BeyondBounds(each.Key, [.. namesakes.Select(other => other.Key.Range)])
                select each.Document(value),
                .. from each in DeclaredKey.All
                where each.Key is QuantitiesKey { MaxCount: not null }
                select each.Document(TooLong(each.Key)),
            ]
        );

    [Theory]
    [InlineData(
        "family = 'biquad'; sample_rate = 1000; cutoff = 100",
        "Use family, sample_rate, gain, decimate, interpolate, band, cutoff, q, bandwidth or boost."
    )]
    [InlineData(
        "family = 'cauer'",
        "Use family, sample_rate, gain, decimate, interpolate, band, passband, stopband, cutoff, "
            + "ripple, attenuation or order."
    )]
    [InlineData("family = 'ultraspherical'", "attenuation, order, alpha, zeros or zero_placement.")]
    [InlineData(
        Spec.HalfDerivative,
        "Use family, sample_rate, gain, decimate, interpolate, taps, fit, tolerance, factors, function or scale."
    )]
    [InlineData("family = 'unheard-of'", "compare_alpha, zeros_hz, poles_hz, unity_at, output_rate or phase.")]
    public void AnUnknownKeyIsAnsweredWithThoseThatApplyThere(string keys, string answer)
    {
        string message = Assert.Throws<InvalidInputException>(() => Spec.Parse($"{keys}; colour = 1")).Message;
        Assert.EndsWith(answer, Assert.Single(message.Split('\n'), line => line.Contains("colour: unknown key")));
    }

    [Fact]
    public void AnUnknownKeyOfATargetIsAnsweredWithThoseOfItsBackEnd()
    {
        const string Keys = Spec.Simple + "; [target.host]; colour = 1";
        string message = Assert.Throws<InvalidInputException>(() => Spec.Parse(Keys)).Message;
        Assert.All(["sample_bits", "same_as", "optimize"], key => Assert.Contains(key, message));
        Assert.All(["clock", "series", "order"], key => Assert.DoesNotContain(key, message));
    }

    /// <summary>Stages under the readers cannot see the declarations, so they name a key by its text.</summary>
    [Fact]
    public void EveryKeyThatARefusalNamesIsDeclared()
    {
        string[] sources = Directory.GetFiles(
            Path.Combine(Repository.Root, "src"),
            "*.cs",
            SearchOption.AllDirectories
        );
        string[] named = [.. sources.Select(File.ReadAllText).SelectMany(KeysOfRefusals).Distinct()];
        Assert.Superset(new HashSet<string> { "sample_rate", "max_noise", "convexity", "first" }, named.ToHashSet());
        Assert.Empty(named.Except(DeclaredKey.All.Select(each => each.Key.Name)));
    }

    /// <summary>The literal keys in a file's refusals, and in the obstacles and remedies that become them.</summary>
    private static IEnumerable<string> KeysOfRefusals(string source)
    {
        const string MakesRefusal = @"\b(?:new CannotMeetException|OutOfRange|Refuse)\((?<key>[^,;]*)";
        const string HandlesRefusals = @"CannotMeetException|Obstacle|\(string Key, string (?:Remedy|Message)\)";

        // In a member that handles refusals, a key also starts a tuple, an obstacle or a target-typed new.
        const string StartsWithKey = @"(?:new|Obstacle|\W)\(\s*(?<key>""\w+""|[^,;()""]*\? ""\w+"" : [^,;()]*),";
        string[] members = Regex.Split(source, @"\n\n(?=    \S)");
        IEnumerable<Match> uses = members
            .Where(member => Regex.IsMatch(member, HandlesRefusals))
            .SelectMany(member => Regex.Matches(member, StartsWithKey))
            .Concat(Regex.Matches(source, MakesRefusal));
        return from use in uses
            from literal in Regex.Matches(use.Groups["key"].Value, "\"([^\"]*)\"")
            select literal.Groups[1].Value;
    }

    /// <summary>The settings in which the whole reader says of a wrong value what its declaration alone says.</summary>
    private static IEnumerable<string> SettingsThatRefuse(DeclaredKey each, string value)
    {
        string fault = each.OwnFault(value);
        Assert.NotNull(fault);
        return each.Settings.Where(setting => each.Faults(setting, value).Contains(fault)).Take(1);
    }

    private static object ValueOf(Key key, string word)
    {
        var table = new TableReader(TomlParser.Parse($"{key} = '{word}'", "alone"), "", new Problems());
        return key.GetType().GetMethod(nameof(Key<string>.ReadFrom)).Invoke(key, [table]);
    }

    private static string[] Bounds(Key key) => [Written(key, key.Range.Min), Written(key, key.Range.Max)];

    private static string[] BeyondBounds(Key key, NumberRange[] ranges)
    {
        double Step(double bound) => key.Kind == ValueKind.WholeNumber ? 1 : Math.Max(Math.Abs(bound) * 1e-6, 1e-30);
        double min = ranges.Min(range => range.Min);
        double max = ranges.Max(range => range.Max);
        return [Written(key, min - Step(min)), Written(key, max + Step(max))];
    }

    /// <summary>A number in the shape that a key takes.</summary>
    private static string Written(Key key, double number) =>
        key switch
        {
            RowsKey rows => $"[{Spec.List(Enumerable.Repeat(number, rows.RowLength))}]",
            QuantitiesKey => Spec.List([number]),
            _ => Invariant($"{number:R}"),
        };

    private static string TooLong(Key key)
    {
        int count = ((QuantitiesKey)key).MaxCount.Value + 1;
        return Spec.List(Enumerable.Range(1, count).Select(i => i / 10.0));
    }

    private static async Task AssertSchemaAsync(bool isValid, string[] documents)
    {
        string[][] faults = await SpecificationSchema.FaultsAsync(documents);
        Assert.NotEmpty(documents);
        Assert.All(documents.Zip(faults), each => Assert.Equal(isValid, each.Second.Length == 0));
    }
}
