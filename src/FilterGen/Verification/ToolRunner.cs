using System.ComponentModel;
using System.Text;
using CliWrap;
using FilterGen.Diagnostics;
using FilterGen.Emit;
using FilterGen.IO.Files;
using FilterGen.Targets;

namespace FilterGen.Verification;

/// <summary>How a run of outside tools ended.</summary>
/// <param name="Failure">What went wrong, for a person; null if every command succeeded.</param>
/// <param name="Output">What the last command printed.</param>
/// <param name="Data">The result file; empty if there is none.</param>
internal sealed record ToolResult(string? Failure, string Output, byte[] Data)
{
    /// <summary>Those of the run's <see cref="ToolRun.Outputs"/> that its commands made, by path.</summary>
    public ImmutableDictionary<string, byte[]> Files { get; init; } = [];

    /// <summary>One of <see cref="Files"/>; empty if it was not made.</summary>
    public byte[] Contents(string? path) => Files.GetValueOrDefault(path ?? "", []);
}

/// <summary>
/// Runs a target's commands on copies of its files in a scratch folder, without a shell and with a time limit.
/// </summary>
/// <param name="SearchPath">Folders to find programs in, as in PATH.</param>
/// <param name="TimeLimit">For each command.</param>
internal sealed record ToolRunner(string SearchPath, TimeSpan TimeLimit)
{
    private const int MaxOutputCharacters = 1 << 18;

    public static ToolRunner Default => new(Environment.GetEnvironmentVariable("PATH") ?? "", TimeSpan.FromMinutes(2));

    public string? Find(string program) =>
        SearchPath
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder =>
                Path.GetFullPath(Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program))
            )
            .FirstOrDefault(IsExecutable);

    /// <param name="run">The commands, and their support files.</param>
    /// <param name="name">The filter's, for the placeholders in the commands.</param>
    /// <param name="files">Further files, by path in the scratch folder.</param>
    /// <param name="resultFile">The file to bring back, if any.</param>
    public ToolResult Run(
        ToolRun run,
        string name,
        IEnumerable<(string Path, byte[] Contents)> files,
        string? resultFile
    )
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("filtergen-");
        using var interruption = new Interruption(() => scratch.Delete(recursive: true));
        try
        {
            foreach (
                (string path, byte[] contents) in files.Concat(
                    run.Files.Select(file =>
                        (Path.GetFileName(file), Encoding.UTF8.GetBytes(run.ResourceFolder.Read(file)))
                    )
                )
            )
            {
                string destination = Path.Combine(scratch.FullName, path);
                Directory.CreateDirectory(Path.GetDirectoryName(destination)!);
                File.WriteAllBytes(destination, contents);
            }

            var result = new ToolResult(null, "", []);
            foreach (ImmutableArray<string> command in run.Commands.TakeWhile(_ => result.Failure is null))
            {
                result = Execute(
                    [
                        .. command.Select(word =>
                            word.Replace("{name}", name)
                                .Replace("{entity}", HdlNames.Entity(name))
                                .Replace("{module}", HdlNames.Module(name))
                        ),
                    ],
                    scratch.FullName
                );
            }

            if (result.Failure is not null)
            {
                return result;
            }

            IEnumerable<string> wanted = resultFile is null ? run.Outputs : run.Outputs.Append(resultFile);
            result = result with { Files = Collect(scratch, wanted) };
            return result with { Data = result.Contents(resultFile) };
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>The contents of those wanted files that exist. An entry may start with a wildcard.</summary>
    private static ImmutableDictionary<string, byte[]> Collect(DirectoryInfo folder, IEnumerable<string> wanted) =>
        wanted
            .SelectMany(path =>
                path.StartsWith("*.", StringComparison.Ordinal)
                    ? folder.EnumerateFiles(path).Select(file => file.Name)
                    : [path]
            )
            .Distinct()
            .Where(path => File.Exists(Path.Combine(folder.FullName, path)))
            .ToImmutableDictionary(path => path, path => File.ReadAllBytes(Path.Combine(folder.FullName, path)));

    /// <summary>As in a shell, a file that may not be run does not hide a program further along the path.</summary>
    private static bool IsExecutable(string path)
    {
        const UnixFileMode Execute = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        try
        {
            return File.Exists(path) && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & Execute) != 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A broken link exists, but has no mode.
            return false;
        }
    }

    /// <summary>The line that most likely says why a tool failed.</summary>
    private static string Reason(string output)
    {
        string[] lines = output
            .Replace("dut/", "")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        string line = lines.FirstOrDefault(l =>
            l.Contains("error", StringComparison.OrdinalIgnoreCase)
            || l.Contains("too small", StringComparison.Ordinal)
            || l.Contains("region `", StringComparison.Ordinal)
        ) ?? lines.FirstOrDefault("it printed nothing");
        return UserText.Printable(line[..Math.Min(line.Length, 300)]);
    }

    private ToolResult Execute(string[] command, string folder)
    {
        var output = new StringBuilder();
        PipeTarget keep = PipeTarget.ToDelegate(line =>
        {
            lock (output)
            {
                // The verdict of a bench comes last, after any number of warnings.
                output
                    .Append(line)
                    .Append('\n')
                    .Remove(0, output.Length > 2 * MaxOutputCharacters ? MaxOutputCharacters : 0);
            }
        });
        using var limit = new CancellationTokenSource(TimeLimit);
        try
        {
            int exitCode = CliWrap
                .Cli.Wrap(
                    command[0].StartsWith("./", StringComparison.Ordinal)
                        ? Path.Combine(folder, command[0])
                        : Find(command[0]) ?? command[0]
                )
                .WithArguments(command[1..])
                .WithWorkingDirectory(folder)
                .WithEnvironmentVariables(variables => variables.Set("LC_ALL", "C").Set("SPICE_ASCIIRAWFILE", null))
                .WithStandardOutputPipe(keep)
                .WithStandardErrorPipe(keep)
                .WithValidation(CommandResultValidation.None)
                .ExecuteAsync(limit.Token)
                .Task.GetAwaiter()
                .GetResult()
                .ExitCode;
            return new(
                exitCode == 0
                    ? null
                    : Invariant($"{command[0]} failed with exit code {exitCode}: {Reason(output.ToString())}"),
                output.ToString(),
                []
            );
        }
        catch (OperationCanceledException)
        {
            return new(Invariant($"{command[0]} was stopped at its time limit of {TimeLimit.TotalSeconds} s"), "", []);
        }
        catch (Win32Exception error)
        {
            return new($"{command[0]} could not be started: {(error.InnerException ?? error).Message}", "", []);
        }
    }
}
