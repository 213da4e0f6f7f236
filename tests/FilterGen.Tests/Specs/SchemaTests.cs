using FilterGen.Keys;
using FilterGen.Specs.TargetFiles;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>The schema as a whole. <see cref="KeyTableTests"/> holds it to each key.</summary>
public class SchemaTests
{
    [Fact, Slow]
    public async Task EveryBuiltInTargetTakesTheKeysOfItsBackEndAndNoOthers()
    {
        var targets = TargetCatalog.BuiltIn.All.ToList();
        (string Name, string Value)[] keys = [("optimize", "'size'"), ("clock", "1e6"), ("series", "'E24'")];
        Assert.Equal(
            targets.SelectMany(target => keys.Select(key => target.BackEnd.TableKeys.Names().Contains(key.Name))),
            (
                await SpecificationSchema.FaultsAsync(
                    from target in targets
                    from key in keys
                    select Spec.Toml($"[target.{target.Name}]; {key.Name} = {key.Value}")
                )
            ).Select(faults => faults.Length == 0)
        );
    }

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
}
