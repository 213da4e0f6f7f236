namespace FilterGen;

/// <summary>The specification is well formed, but nothing FilterGen can build satisfies it.</summary>
public sealed class CannotMeetException : Exception
{
    internal CannotMeetException(string key, string message)
        : base(message) => Key = key;

    /// <summary>The specification key whose limit binds, such as <c>max_noise</c>.</summary>
    public string Key { get; }
}
