using FilterGen.Verification;

namespace FilterGen.Cli;

/// <summary>A command's surroundings.</summary>
/// <param name="Output">For results.</param>
/// <param name="Error">For messages and progress.</param>
/// <param name="Tools">Finds and runs outside programs.</param>
/// <param name="Colour">Whether results may be coloured.</param>
/// <param name="Redraws">Whether a line of progress can be written over.</param>
internal sealed record Terminal(
    TextWriter Output,
    TextWriter Error,
    ToolRunner Tools,
    bool Colour = false,
    bool Redraws = false
)
{
    /// <summary>Times the steps of a command, for its progress lines.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Ends the line the same way on every system, so that the same input gives the same bytes.</summary>
    public void Print(string line) => Output.Write(line + "\n");

    /// <summary>An indented line is the user's own, shown under the message about it.</summary>
    public void Report(string severity, string message) =>
        Array.ForEach(message.Split('\n'), line => Error.WriteLine(line is [' ', ..] ? line : $"{severity}: {line}"));

    public string Paint(string text, CheckStatus status) =>
        Colour
            ? $"\e[{status switch { CheckStatus.Passed => "32", CheckStatus.Failed => "1;31", _ => "33" }}m{text}\e[0m"
            : text;
}
