namespace FilterGen.Diagnostics;

/// <summary>
/// Where a piece of input came from: a line of a file, or, with no line, a whole file or an argument.
/// </summary>
/// <param name="Source">The file or the argument.</param>
/// <param name="Line">The line number, from 1; 0 for none.</param>
/// <param name="Text">The line as written, where it is known.</param>
internal sealed record Origin(string Source, int Line = 0, string? Text = null)
{
    private const int LongestShown = 100;

    /// <summary>The line as it is shown under an error, after a line break; empty if there is none to show.</summary>
    public string Excerpt
    {
        get
        {
            if (string.IsNullOrWhiteSpace(Text))
            {
                return "";
            }

            string shown = UserText.Shorten(Text.Trim(), LongestShown).Replace('\t', ' ');
            return Invariant($"\n{Line, 5} | {UserText.Printable(shown)}");
        }
    }

    public override string ToString() => Line > 0 ? Invariant($"{Source}:{Line}") : Source;

    /// <summary>The form of every message about input: where, which key, then the fault and its remedy.</summary>
    public string Describe(string key, string message) =>
        UserText.Printable(key.Length == 0 ? $"{this}: {message}" : $"{this}: {key}: {message}");

    /// <summary>The same, with a part of the input named after the key, unless it is null.</summary>
    public string Describe(string key, string? subject, string message) =>
        Describe(key, subject is null ? message : $"{subject}: {message}");

    public InvalidInputException Error(string message) => Error("", message);

    public InvalidInputException Error(string key, string message) => new(Describe(key, message) + Excerpt);
}
