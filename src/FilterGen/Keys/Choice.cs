namespace FilterGen.Keys;

/// <summary>A word with the value that it stands for.</summary>
internal sealed record Choice<T>(string Text, T Value, params ImmutableArray<string> Aliases) : Word(Text, Aliases);

/// <summary>Makes lists of choices.</summary>
internal static class Choices
{
    /// <summary>The members of an enumeration, in lower case.</summary>
    public static ImmutableArray<Choice<T?>> Of<T>()
        where T : struct, Enum =>
        [.. Enum.GetValues<T>().Select(member => new Choice<T?>(member.ToString().ToLowerInvariant(), member))];

    /// <summary>Words that stand for themselves.</summary>
    public static ImmutableArray<Choice<string>> Of(IEnumerable<string> words) =>
        [.. words.Select(word => new Choice<string>(word, word))];

    /// <summary>These choices, with other words for the one that has a given value.</summary>
    public static ImmutableArray<Choice<T>> WithAliases<T>(
        this ImmutableArray<Choice<T>> choices,
        T value,
        params ImmutableArray<string> aliases
    )
    {
        Choice<T> plain = choices.Single(choice => Equals(choice.Value, value));
        return choices.Replace(plain, plain with { Aliases = aliases });
    }
}
