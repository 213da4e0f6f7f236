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

    /// <summary>Prints a message, with its severity before each line.</summary>
    public void Report(string severity, string message)
    {
        foreach (string line in message.Split('\n'))
        {
            // An indented line is quoted from the user's file, under the message about it.
            Error.WriteLine(line.StartsWith(' ') ? line : $"{severity}: {line}");
        }
    }

    /// <summary>The text in green, bold red or yellow, if results may be coloured.</summary>
    public string Paint(string text, CheckStatus status)
    {
        string ansiCode = status switch
        {
            CheckStatus.Passed => "32",
            CheckStatus.Failed => "1;31",
            _ => "33",
        };
        return Colour ? $"\e[{ansiCode}m{text}\e[0m" : text;
    }
}
