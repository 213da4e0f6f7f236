using System.CommandLine;
using System.CommandLine.Help;
using FilterGen.Verification;

namespace FilterGen.Cli;

internal static class Program
{
    public static int Main(string[] args)
    {
        WarmUp.Start();

        // The console's own writer flushes every line, which makes long tables slow.
        using var output = new StreamWriter(Console.OpenStandardOutput());
        bool plain =
            Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
            || Environment.GetEnvironmentVariable("TERM") == "dumb";
        return (int)Run(
            args,
            new Terminal(
                output,
                Console.Error,
                ToolRunner.Default,
                Colour: !plain && !Console.IsOutputRedirected,
                Redraws: !Console.IsErrorRedirected
            )
        );
    }

    public static ExitCode Run(string[] args, Terminal terminal)
    {
        var root = new Command("filtergen", "One filter specification to verified fixed-point C, VHDL and SPICE.")
        {
            new InitCommand(terminal),
            new BuildCommand(terminal),
            new VerifyCommand(terminal),
            new DesignCommand(terminal),
            new ResponseCommand(terminal),
            new RunCommand(terminal),
            new CompareCommand(terminal),
            new ExportCommand(terminal),
            new TargetsCommand(terminal),
            new SchemaCommand(terminal),
            new HelpOption(),
            new VersionOption(),
        };

        // Without this, a file name that starts with @ would be read as a list of arguments.
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        try
        {
            if (parsed.Errors.Count > 0)
            {
                throw new InvalidInputException(UsageErrors.Describe(parsed));
            }

            var streams = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            };
            return (ExitCode)parsed.Invoke(streams);
        }
        catch (Exception error)
            when (error is InvalidInputException or CannotMeetException or IOException or UnauthorizedAccessException)
        {
            terminal.Output.Flush();
            terminal.Report("error", error.Message);
            return error is CannotMeetException ? ExitCode.Failed : ExitCode.BadInput;
        }
    }
}
