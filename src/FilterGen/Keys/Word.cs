namespace FilterGen.Keys;

/// <summary>A word that a key takes.</summary>
/// <param name="Text">The word as messages and editors offer it.</param>
/// <param name="Aliases">Other words for it, spelt as the schema is to accept them.</param>
internal record Word(string Text, params ImmutableArray<string> Aliases)
{
    public IEnumerable<string> Spellings => Aliases.Prepend(Text);
}
