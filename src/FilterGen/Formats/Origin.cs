namespace FilterGen.Formats;

/// <summary>Where a piece of input came from: a line of a file, or, with no line, a whole file or an argument.</summary>
internal sealed record Origin(string Source, int Line = 0)
{
    public override string ToString() => Line > 0 ? Invariant($"{Source}:{Line}") : Source;

    /// <summary>The form of every message about input: where, which key, then the fault and its remedy.</summary>
    public string Describe(string key, string message) => UserText.Printable(key.Length == 0 ? $"{this}: {message}" : $"{this}: {key}: {message}");

    public InvalidInputException Error(string message) => new(Describe("", message));
}
