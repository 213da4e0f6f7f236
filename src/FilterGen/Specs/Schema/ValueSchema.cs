using System.Text.Json.Nodes;
using FilterGen.Keys;

namespace FilterGen.Specs.Schema;

/// <summary>Gives the JSON Schema of one key's value.</summary>
internal static class ValueSchema
{
    // A quantity in quotes starts with a sign, a point or a digit. Its unit is left to the reader.
    private const string QuantityPattern = "^\\s*[-+\u2212.0-9]";

    public static JsonObject Of(Key key) => Of([key], KeyDescription.Of(key), targetNames: []);

    /// <summary>The schema of a value that any of several declarations of one name may take.</summary>
    /// <param name="keys">The declarations.</param>
    /// <param name="description">What editors show.</param>
    /// <param name="targetNames">What to offer where the value names a target.</param>
    public static JsonObject Of(Key[] keys, string description, string[] targetNames)
    {
        JsonObject[] forms = [.. WordForms(keys), .. OtherForms(keys, targetNames)];
        JsonObject schema = forms.Length == 1 ? forms[0] : new JsonObject { ["anyOf"] = new JsonArray(forms) };
        schema.Insert(0, "description", description);
        return schema;
    }

    public static JsonObject OneOfWords(IEnumerable<string> words) => new() { ["enum"] = Strings(words) };

    public static JsonArray Required(KeySet keys) => Strings(keys.Where(key => key.IsRequired).Names());

    private static JsonArray Strings(IEnumerable<string> words) => new([.. words.Select(word => (JsonNode)word)]);

    private static IEnumerable<JsonObject> WordForms(Key[] keys)
    {
        Word[] all = [.. keys.SelectMany(key => key.Words)];
        string[] words = [.. all.Select(word => word.Text).Distinct()];
        if (words.Length > 0)
        {
            yield return OneOfWords(words);
        }

        // As a pattern, an alias is accepted but is not offered for completion.
        string[] aliases = [.. all.SelectMany(word => word.Aliases).Except(words)];
        if (aliases.Length > 0)
        {
            yield return new JsonObject { ["type"] = "string", ["pattern"] = $"^({string.Join('|', aliases)})$" };
        }
    }

    private static IEnumerable<JsonObject> OtherForms(Key[] keys, string[] targetNames)
    {
        Key[] numeric = [.. keys.Where(key => key.Range is not null && key is not (RowsKey or RootsKey))];
        IEnumerable<JsonObject> others = keys.SelectMany(key => NonNumericForms(key, targetNames));
        return numeric.Length == 0 ? others : others.Prepend(Numbers(numeric));
    }

    private static JsonObject[] NonNumericForms(Key key, string[] targetNames) =>
        key switch
        {
            TextKey text => [Text(text)],
            RowsKey rows => [Rows(rows)],
            RootsKey roots => [Roots(roots)],
            TablesKey tables => [ListOfTables(tables), InnerTable(tables.Inner)],
            TargetNameKey => [OneOfWords(targetNames), new JsonObject { ["type"] = "string" }],
            _ => [],
        };

    /// <summary>One form for all the declarations, with the widest of their ranges.</summary>
    private static JsonObject Numbers(Key[] keys)
    {
        NumberRange[] ranges = [.. keys.Select(key => key.Range).OfType<NumberRange>()];
        double min = ranges.Min(range => range.Min);
        double max = ranges.Max(range => range.Max);
        if (keys.All(key => key.Kind == ValueKind.WholeNumber))
        {
            return new JsonObject
            {
                ["type"] = "integer",
                ["minimum"] = min,
                ["maximum"] = max,
            };
        }

        QuantitiesKey[] lists = [.. keys.OfType<QuantitiesKey>()];
        if (lists.Length == 0)
        {
            return OneQuantity(min, max);
        }

        JsonObject schema = OneOrMoreQuantities(min, max);
        if (lists.All(list => list.MaxCount is not null))
        {
            schema["maxItems"] = lists.Max(list => list.MaxCount);
        }

        return schema;
    }

    private static JsonObject OneQuantity(double min, double max) =>
        new()
        {
            ["type"] = new JsonArray("number", "string"),
            ["minimum"] = min,
            ["maximum"] = max,
            ["pattern"] = QuantityPattern,
        };

    private static JsonObject OneOrMoreQuantities(double min, double max)
    {
        JsonObject schema = OneQuantity(min, max);
        schema["type"] = new JsonArray("number", "string", "array");
        schema["items"] = OneQuantity(min, max);
        return schema;
    }

    /// <summary>An item may be a number too, since a flat list counts as one row.</summary>
    private static JsonObject Rows(RowsKey key)
    {
        JsonObject item = OneOrMoreQuantities(key.Min, key.Max);
        item["minItems"] = key.RowLength;
        item["maxItems"] = key.RowLength;
        return new JsonObject { ["type"] = "array", ["items"] = item };
    }

    private static JsonObject Roots(RootsKey key)
    {
        JsonObject item = OneOrMoreQuantities(-key.MaxHz, key.MaxHz);
        item["minItems"] = 2;
        item["maxItems"] = 2;
        JsonObject schema = OneOrMoreQuantities(-key.MaxHz, key.MaxHz);
        schema["items"] = item;
        schema["maxItems"] = key.MaxCount;
        return schema;
    }

    private static JsonObject Text(TextKey key)
    {
        var schema = new JsonObject { ["type"] = "string" };
        if (key.Pattern is not null)
        {
            schema["pattern"] = key.Pattern;
        }

        if (key.MaxLength is not null)
        {
            schema["maxLength"] = key.MaxLength;
        }

        return schema;
    }

    private static JsonObject ListOfTables(TablesKey key) =>
        new()
        {
            ["type"] = "array",
            ["minItems"] = 1,
            ["maxItems"] = key.MaxCount,
            ["items"] = InnerTable(key.Inner),
        };

    private static JsonObject InnerTable(KeySet keys) =>
        new()
        {
            ["type"] = "object",
            ["required"] = Required(keys),
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)Of(key)))),
        };
}
