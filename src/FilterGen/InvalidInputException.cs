namespace FilterGen;

/// <summary>
/// A specification, file or argument is wrong. The message lists every problem found, each with its remedy.
/// </summary>
public sealed class InvalidInputException : Exception
{
    internal InvalidInputException(string message)
        : base(message) { }
}
