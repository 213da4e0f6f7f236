using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>A key that takes one of its words. Letter case, spaces, hyphens and underscores do not count.</summary>
internal sealed record ChoiceKey<T>(string Name, ImmutableArray<Choice<T>> Choices) : Key<T>(Name)
{
    public override ValueKind Kind => ValueKind.Word;

    public override IReadOnlyList<Word> Words => Choices;

    /// <summary>This key with only those of its choices that apply.</summary>
    public ChoiceKey<T> Narrowed(Func<T, bool> applies) =>
        this with
        {
            Choices = [.. Choices.Where(choice => applies(choice.Value))],
        };

    public override T? ReadFrom(TableReader table)
    {
        Dictionary<string, string> aliases = Choices
            .SelectMany(choice => choice.Aliases, (choice, alias) => KeyValuePair.Create(alias, choice.Text))
            .ToDictionary();
        string? word = table.Choice(Name, [.. Choices.Select(choice => choice.Text)], aliases);
        return word is null ? default : Choices.Single(choice => choice.Text == word).Value;
    }

    protected override string Describe(T value) => Choices.First(choice => Equals(choice.Value, value)).Text;
}
