namespace FilterGen.Diagnostics;

/// <summary>A line of a file, or a piece of one.</summary>
internal sealed record SourceText(Origin Origin, string Text)
{
    public string Quoted => UserText.Quote(Text.Trim());

    /// <summary>The lines that are not blank, with the minus signs and spaces of word processors made plain.</summary>
    public static List<SourceText> Lines(string path, string text)
    {
        string plain = text.Replace(SpecialCharacters.MinusSign, '-')
            .Replace(SpecialCharacters.EnDash, '-')
            .Replace(SpecialCharacters.NoBreakSpace, ' ')
            .Replace(SpecialCharacters.NarrowNoBreakSpace, ' ')
            .Replace(SpecialCharacters.ByteOrderMark.ToString(), "")
            .Replace(SpecialCharacters.ZeroWidthSpace.ToString(), "")
            .TrimEnd(SpecialCharacters.EndOfFile);
        List<SourceText> lines = [];
        using var reader = new StringReader(plain);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                lines.Add(new(new Origin(path, number, line), line));
            }
        }

        return lines;
    }

    /// <summary>Other text, such as a piece of this one, with the same origin.</summary>
    public SourceText With(string text) => new(Origin, text);
}
