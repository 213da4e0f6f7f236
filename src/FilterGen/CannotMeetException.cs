namespace FilterGen;

/// <summary>The specification is well formed, but nothing FilterGen can build satisfies it.</summary>
public sealed class CannotMeetException : Exception
{
    internal CannotMeetException(string key, string message)
        : base(message) => Key = key;

    /// <summary>The specification key whose limit binds, such as <c>max_noise</c>.</summary>
    public string Key { get; }

    /// <summary>
    /// Whether the key's value is outside its range, which can depend on the design. Users see that as bad input.
    /// </summary>
    internal bool IsOutOfRange { get; init; }

    /// <summary>The first sentence, without the remedy.</summary>
    internal string Cause => Message.Split(". ")[0].TrimEnd('.');

    internal static CannotMeetException PoleOnTheCircle(string sampleRate) =>
        new(
            "sample_rate",
            $"at {sampleRate} a pole lies too close to the unit circle for double precision. "
                + "Lower the sample rate or the order."
        );

    internal static CannotMeetException OutOfRange(string key, string message) =>
        new(key, message) { IsOutOfRange = true };
}
