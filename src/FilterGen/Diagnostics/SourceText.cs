namespace FilterGen.Diagnostics;

/// <summary>A line of a file, or a piece of one.</summary>
internal sealed record SourceText(Origin Origin, string Text)
{
    public string Quoted => UserText.Quote(Text.Trim());

    /// <summary>The lines that are not blank, with the minus signs and spaces of word processors made plain.</summary>
    public static List<SourceText> Lines(string path, string text)
    {
        string plain = text.Replace('\u2212', '-')
            .Replace('\u2013', '-')
            .Replace('\u00a0', ' ')
            .Replace('\u202f', ' ')
            .Replace("\ufeff", "")
            .Replace("\u200b", "");
        List<SourceText> lines = [];
        using var reader = new StringReader(plain.TrimEnd('\u001a'));
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                lines.Add(new(new Origin(path, number, line), line));
            }
        }

        return lines;
    }

    public SourceText With(string text) => new(Origin, text);
}
