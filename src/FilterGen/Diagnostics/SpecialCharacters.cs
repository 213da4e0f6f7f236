namespace FilterGen.Diagnostics;

/// <summary>Characters that editors, word processors and web pages leave in users' text.</summary>
internal static class SpecialCharacters
{
    public const char MinusSign = '\u2212';
    public const char EnDash = '\u2013';
    public const char Ellipsis = '\u2026';
    public const char NoBreakSpace = '\u00a0';
    public const char NarrowNoBreakSpace = '\u202f';
    public const char ZeroWidthSpace = '\u200b';
    public const char ByteOrderMark = '\ufeff';

    /// <summary>Control-Z, with which DOS programs end a file.</summary>
    public const char EndOfFile = '\u001a';
}
