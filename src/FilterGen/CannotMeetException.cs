namespace FilterGen;

/// <summary>The specification is well formed, but nothing FilterGen can build satisfies it.</summary>
public sealed class CannotMeetException : Exception
{
    /// <summary>The message is the cause, a full stop, and the remedy.</summary>
    /// <param name="key">The key whose limit binds.</param>
    /// <param name="cause">A clause, which can also stand inside another sentence.</param>
    /// <param name="remedy">Whole sentences; may be empty.</param>
    internal CannotMeetException(string key, string cause, string remedy)
        : this(key, cause, remedy, $"{cause}. {remedy}".TrimEnd()) { }

    private CannotMeetException(string key, string cause, string remedy, string message)
        : base(message)
    {
        Key = key;
        Cause = cause;
        Remedy = remedy;
    }

    /// <summary>The specification key whose limit binds, such as <c>max_noise</c>.</summary>
    public string Key { get; }

    internal string Cause { get; }

    internal string Remedy { get; }

    /// <summary>
    /// Whether the key's value is outside its range, which can depend on the design. Users see that as bad input.
    /// </summary>
    internal bool IsOutOfRange { get; init; }

    /// <summary>The stage of a chain whose key binds, from 1; null where the refusal is of no one stage.</summary>
    internal int? Stage { get; private init; }

    internal static CannotMeetException PoleOnTheCircle(string sampleRate) =>
        new(
            "sample_rate",
            $"at {sampleRate} a pole lies too close to the unit circle for double precision",
            "Lower the sample rate or the order."
        );

    internal static CannotMeetException OutOfRange(string key, string cause, string remedy) =>
        new(key, cause, remedy) { IsOutOfRange = true };

    /// <summary>This refusal, of one stage of a chain, unless it names one already.</summary>
    internal CannotMeetException InStage(int number) =>
        new(Key, Cause, Remedy, Message) { IsOutOfRange = IsOutOfRange, Stage = Stage ?? number };

    /// <summary>This refusal at another key.</summary>
    internal CannotMeetException AtKey(string key) => new(key, Cause, Remedy, Message) { Stage = Stage };

    /// <summary>This refusal with one more sentence of advice.</summary>
    internal CannotMeetException WithAdvice(string advice) =>
        new(Key, Cause, $"{Remedy} {advice}".TrimStart()) { Stage = Stage };

    /// <summary>This refusal in a fuller message, such as one that names the file and the line.</summary>
    internal CannotMeetException WithMessage(string message) => new(Key, Cause, Remedy, message);
}
