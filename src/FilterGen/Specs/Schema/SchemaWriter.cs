using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FilterGen.BackEnds;
using FilterGen.BackEnds.Common;
using FilterGen.Design.Multirate;
using FilterGen.Keys;
using FilterGen.Specs.Filters;
using FilterGen.Specs.TargetFiles;

namespace FilterGen.Specs.Schema;

/// <summary>Writes the JSON Schema of a specification from the declarations of its keys.</summary>
internal static class SchemaWriter
{
    private const string BuiltInTargets = "built_in";

    public static string Write()
    {
        var options = new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        string json = Root(TargetCatalog.BuiltIn).ToJsonString(options);

        // ASCII survives any console's encoding when the output is redirected to a file.
        return string.Concat(json.Select(c => char.IsAscii(c) ? c.ToString() : Invariant($"\\u{(int)c:x4}"))) + "\n";
    }

    private static JsonObject Root(TargetCatalog catalog)
    {
        var properties = new JsonObject();
        foreach (Key key in SpecificationKeys.TopLevel)
        {
            properties[key.Name] = TopLevelProperty(key, catalog);
        }

        // Without a folder of the user's own targets, only the built-in names are right.
        var onlyBuiltIn = new JsonObject { ["propertyNames"] = Reference(BuiltInTargets) };
        return new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "FilterGen specification",
            ["description"] =
                "A filter, and the targets to build it for. "
                + "A bare number is in base units; text may carry a prefix and a unit.",
            ["type"] = "object",
            ["required"] = ValueSchema.Required(SpecificationKeys.TopLevel),
            ["additionalProperties"] = false,
            ["properties"] = properties,
            ["if"] = new JsonObject { ["required"] = new JsonArray(SpecificationKeys.TargetFolder.Name) },
            ["else"] = new JsonObject
            {
                ["properties"] = new JsonObject { [SpecificationKeys.TargetTables.Name] = onlyBuiltIn },
            },
            ["definitions"] = Definitions(catalog),
        };
    }

    private static JsonObject TopLevelProperty(Key key, TargetCatalog catalog)
    {
        if (key == SpecificationKeys.FilterTable)
        {
            return FilterOrChain(key);
        }

        return key == SpecificationKeys.TargetTables ? Targets(key.Help, catalog) : ValueSchema.Of(key);
    }

    /// <summary>One table, or a list of stages. A stage's keys refer to the table's, and it may have a name.</summary>
    private static JsonObject FilterOrChain(Key key)
    {
        var properties = new JsonObject
        {
            [SpecificationKeys.StageName.Name] = ValueSchema.Of(SpecificationKeys.StageName),
        };
        foreach (string name in FilterKinds.KeyNames)
        {
            properties[name] = new JsonObject { ["$ref"] = $"#/properties/{key.Name}/properties/{name}" };
        }

        JsonObject schema = Table(key.Help, FilterKinds.Groups, targetNames: []);
        schema["type"] = new JsonArray("object", "array");
        schema["minItems"] = 1;
        schema["maxItems"] = FilterChain.MaxStages;
        schema["items"] = new JsonObject
        {
            ["description"] = "A stage of a chain. The first gives the sample_rate.",
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = properties,
        };
        return schema;
    }

    private static JsonObject Targets(string help, TargetCatalog catalog)
    {
        var builtIn = new JsonObject();
        foreach (Target target in catalog.All)
        {
            builtIn[target.Name] = Reference(target.BackEnd.Kind);
        }

        var anyKind = new JsonArray([.. BackEndList.All.Select(backEnd => Reference(backEnd.Kind))]);
        return new JsonObject
        {
            ["description"] = help,
            ["type"] = "object",
            ["properties"] = builtIn,
            ["additionalProperties"] = new JsonObject { ["anyOf"] = anyKind },
        };
    }

    private static JsonObject Definitions(TargetCatalog catalog)
    {
        var definitions = new JsonObject { [BuiltInTargets] = ValueSchema.OneOfWords(catalog.Names) };
        foreach (IBackEnd backEnd in BackEndList.All)
        {
            Target[] own = [.. catalog.All.Where(target => target.BackEnd == backEnd)];
            string[] leaders =
            [
                .. catalog.All.Where(leader => own.Any(target => target.CanFollow(leader))).Select(each => each.Name),
            ];
            definitions[backEnd.Kind] = Table(backEnd.Description, backEnd.TableKeys, leaders);
        }

        return definitions;
    }

    /// <summary>The schema checks each key alone, so a name takes whatever any of its declarations takes.</summary>
    private static JsonObject Table(string help, ImmutableArray<KeyGroup> groups, string[] targetNames)
    {
        var properties = new JsonObject();
        foreach (
            IGrouping<string, Key> named in groups.SelectMany(group => group.Keys).Distinct().GroupBy(key => key.Name)
        )
        {
            string description = string.Join(' ', named.Select(key => KeyDescription.Of(key, groups)));
            properties[named.Key] = ValueSchema.Of([.. named], description, targetNames);
        }

        return new JsonObject
        {
            ["description"] = help,
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = properties,
        };
    }

    private static JsonObject Reference(string definition) => new() { ["$ref"] = $"#/definitions/{definition}" };
}
