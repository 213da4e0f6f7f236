using System.Globalization;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs;

/// <summary>Applies one <c>--set table.key=value</c> to a specification, before any of its keys is read.</summary>
internal sealed class KeyOverride(TomlTable document, string assignment, Problems problems)
{
    private readonly Origin _origin = new($"--set {UserText.Shorten(assignment)}");
    private readonly string[] _sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
    private readonly ImmutableArray<TomlTable> _stages = StageTables.In(document);

    public void Apply()
    {
        string[] path = _sides[0].Split('.', StringSplitOptions.TrimEntries);
        if (_sides.Length < 2 || path.Contains(""))
        {
            RejectForm();
        }
        else if (path.Length > 1 && Is(path[0], SpecificationKeys.FilterTable) && !_stages.IsEmpty)
        {
            ApplyToFilter(path[1..]);
        }
        else
        {
            Assign(document, path);
        }
    }

    private static bool Is(string word, Key key) => word.Equals(key.Name, StringComparison.OrdinalIgnoreCase);

    private static bool IsNumber(string word) =>
        word.TrimStart('-', '+') is [_, ..] digits && digits.All(char.IsAsciiDigit);

    /// <param name="path">What follows <c>filter</c>.</param>
    private void ApplyToFilter(string[] path)
    {
        if (IsNumber(path[0]))
        {
            ApplyByNumber(path[0], path[1..]);
        }
        else if (path.Length > 1 && StagesNamed(path[0]) is [_, ..] named)
        {
            ApplyByName(named, path[1..]);
        }
        else if (_stages.Length == 1)
        {
            Assign(_stages[0], path);
        }
        else if (path is [string key] && Is(key, SharedKeys.SampleRate))
        {
            // The rate is the whole chain's, so a stage that repeats it changes with the first.
            foreach (TomlTable stage in _stages.Where((stage, i) => i == 0 || stage.Entries.ContainsKey(key)))
            {
                Assign(stage, path);
            }
        }
        else
        {
            RejectWithoutStage(path);
        }
    }

    private TomlTable[] StagesNamed(string name) =>
        [.. _stages.Where(stage => name.Equals(StageTables.NameOf(stage), StringComparison.OrdinalIgnoreCase))];

    private void ApplyByNumber(string word, string[] path)
    {
        bool isStage = int.TryParse(word, CultureInfo.InvariantCulture, out int number) && number >= 1;
        if (!isStage || number > _stages.Length)
        {
            string numbers = _stages.Length == 1 ? "The only one is 1" : Invariant($"Use 1 to {_stages.Length}");
            Reject($"there is no stage {UserText.Shorten(word)}. {numbers}.");
        }
        else if (path.Length == 0)
        {
            Reject(Invariant($"this names a stage, but none of its keys. Write it like filter.{number}.order=5."));
        }
        else
        {
            Assign(_stages[number - 1], path);
        }
    }

    private void ApplyByName(TomlTable[] named, string[] path)
    {
        if (named is [TomlTable only])
        {
            Assign(only, path);
            return;
        }

        string[] numbers = [.. named.Select(stage => Invariant($"{_stages.IndexOf(stage) + 1}"))];
        Reject($"stages {UserText.List(numbers, "and")} have this name. Give the number in its place.");
    }

    private void RejectWithoutStage(string[] path)
    {
        string key = UserText.Shorten(path[^1]);
        int likeliest = _stages.Index().FirstOrDefault(stage => stage.Item.Entries.ContainsKey(path[^1])).Index + 1;
        string fault =
            path.Length > 1
                ? $"no stage is named {UserText.Quote(path[0])}"
                : Invariant($"the filter is a chain of {_stages.Length} stages, and this names none");
        Reject(Invariant($"{fault}. Give a stage's number or its name, like filter.{likeliest}.{key}."));
    }

    private void Assign(TomlTable start, string[] path)
    {
        if (start.Descend(path[..^1], _origin) is not { } table)
        {
            RejectForm();
        }
        else if (_sides[1].Length > 0)
        {
            table.Entries[path[^1]] = TomlParser.ParseValue(_sides[1], _origin);
        }
        else if (!table.Entries.Remove(path[^1]))
        {
            Reject(
                "an empty value removes a key, and the specification does not have this one. "
                    + "Give a value, or check the spelling."
            );
        }
    }

    private void Reject(string message) => problems.Add(_origin, UserText.Shorten(_sides[0]), message);

    private void RejectForm()
    {
        string example = $"{StageTables.PathOf(1, Math.Max(_stages.Length, 1))}.order=5";
        problems.Add(_origin, "", $"this does not name a key and a value. Write it like {example}.");
    }
}
