using System.Text.Json.Nodes;
using CliWrap;
using CliWrap.Buffered;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.Tests.Support;

/// <summary>The committed JSON Schema, and Python's jsonschema to apply it.</summary>
internal static class SpecificationSchema
{
    public static string Text { get; } =
        File.ReadAllText(Path.Combine(Repository.Root, "schema", "filtergen.schema.json")).ReplaceLineEndings("\n");

    public static JsonNode Root => JsonNode.Parse(Text);

    /// <summary>What the validator finds in each specification, as "filter.order: message".</summary>
    public static async Task<string[][]> FaultsAsync(params IEnumerable<string> specifications)
    {
        var request = new JsonObject
        {
            ["schema"] = Root,
            ["documents"] = new JsonArray([.. specifications.Select(toml => AsJson(Parse(toml)))]),
        };
        BufferedCommandResult result = await CliWrap
            .Cli.Wrap(Environment.GetEnvironmentVariable("FILTERGEN_PYTHON") ?? "/usr/bin/python3")
            .WithArguments([Path.Combine(Repository.Root, "tests", "schema_check.py")])
            .WithStandardInputPipe(PipeSource.FromString(request.ToJsonString()))
            .ExecuteBufferedAsync();
        return
        [
            .. JsonNode
                .Parse(result.StandardOutput)
                .AsArray()
                .Select(faults => faults.AsArray().GetValues<string>().ToArray()),
        ];
    }

    private static TomlTable Parse(string toml)
    {
        var problems = new Problems();
        TomlTable document = TomlParser.Parse(toml, "spec.toml", problems, listAtTop: "filter");
        problems.ThrowIfAny();
        return document;
    }

    private static JsonNode AsJson(TomlNode node) =>
        node switch
        {
            TomlTable table => new JsonObject(
                table.Entries.Select(entry => KeyValuePair.Create(entry.Key, AsJson(entry.Value)))
            ),
            TomlList list => new JsonArray([.. list.Items.Select(AsJson)]),
            TomlNumber number => number.Value,
            TomlText text => text.Value,
            _ => null,
        };
}
