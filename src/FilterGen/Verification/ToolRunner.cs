using System.ComponentModel;
using System.Text;
using CliWrap;
using FilterGen.Diagnostics;
using FilterGen.Emit;
using FilterGen.IO.Files;
using FilterGen.Targets;

namespace FilterGen.Verification;

/// <summary>
/// Runs a target's commands on copies of its files in a scratch folder, without a shell and with a time limit.
/// </summary>
/// <param name="SearchPath">Folders to find programs in, as in PATH.</param>
/// <param name="TimeLimit">For each command.</param>
internal sealed record ToolRunner(string SearchPath, TimeSpan TimeLimit)
{
    private const int MaxOutputCharacters = 1 << 18;
    private const int MaxReasonCharacters = 300;

    public static ToolRunner Default => new(Environment.GetEnvironmentVariable("PATH") ?? "", TimeSpan.FromMinutes(2));

    /// <summary>The full path of a program; null if it is not installed.</summary>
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
            WriteFiles(scratch, files.Concat(SupportFiles(run)));
            var result = new ToolResult(Failure: null, Output: "", Data: []);
            foreach (ImmutableArray<string> command in run.Commands)
            {
                result = Execute([.. command.Select(word => WithNames(word, name))], scratch.FullName);
                if (result.Failure is not null)
                {
                    return result;
                }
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

    private static IEnumerable<(string Path, byte[] Contents)> SupportFiles(ToolRun run) =>
        run.Files.Select(file => (Path.GetFileName(file), Encoding.UTF8.GetBytes(run.ResourceFolder.Read(file))));

    private static void WriteFiles(DirectoryInfo folder, IEnumerable<(string Path, byte[] Contents)> files)
    {
        foreach ((string path, byte[] contents) in files)
        {
            var destination = new FileInfo(Path.Combine(folder.FullName, path));
            destination.Directory?.Create();
            File.WriteAllBytes(destination.FullName, contents);
        }
    }

    private static string WithNames(string word, string name) =>
        word.Replace("{name}", name)
            .Replace("{entity}", HdlNames.Entity(name))
            .Replace("{module}", HdlNames.Module(name));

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
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        string[] lines = output.Replace("dut/", "").Split('\n', Tidy);
        string line = lines.FirstOrDefault(NamesAFault) ?? lines.FirstOrDefault("it printed nothing");
        return UserText.Printable(line[..Math.Min(line.Length, MaxReasonCharacters)]);
    }

    /// <summary>
    /// A SPICE time step that is too small, and a full memory region of a linker, are not called errors.
    /// </summary>
    private static bool NamesAFault(string line) =>
        line.Contains("error", StringComparison.OrdinalIgnoreCase)
        || line.Contains("too small", StringComparison.Ordinal)
        || line.Contains("region `", StringComparison.Ordinal);

    /// <summary>
    /// Keeps the end of the output, since a bench's verdict comes last, after any number of warnings.
    /// </summary>
    private static void AppendLine(StringBuilder output, string line)
    {
        lock (output)
        {
            output.Append(line).Append('\n');
            if (output.Length > 2 * MaxOutputCharacters)
            {
                output.Remove(0, MaxOutputCharacters);
            }
        }
    }

    private ToolResult Execute(string[] words, string folder)
    {
        string program = words[0];
        bool isMadeByRun = program.StartsWith("./", StringComparison.Ordinal);
        var output = new StringBuilder();
        PipeTarget pipe = PipeTarget.ToDelegate(line => AppendLine(output, line));
        Command command = CliWrap
            .Cli.Wrap(isMadeByRun ? Path.Combine(folder, program) : Find(program) ?? program)
            .WithArguments(words[1..])
            .WithWorkingDirectory(folder)
            .WithEnvironmentVariables(variables => variables.Set("LC_ALL", "C").Set("SPICE_ASCIIRAWFILE", null))
            .WithStandardOutputPipe(pipe)
            .WithStandardErrorPipe(pipe)
            .WithValidation(CommandResultValidation.None);
        using var limit = new CancellationTokenSource(TimeLimit);
        try
        {
            int exitCode = command.ExecuteAsync(limit.Token).Task.GetAwaiter().GetResult().ExitCode;
            string printed = output.ToString();
            string? failure =
                exitCode == 0 ? null : Invariant($"{program} failed with exit code {exitCode}: {Reason(printed)}");
            return new(failure, printed, Data: []);
        }
        catch (OperationCanceledException)
        {
            return new(Invariant($"{program} was stopped at its time limit of {TimeLimit.TotalSeconds} s"), "", []);
        }
        catch (Win32Exception error)
        {
            return new($"{program} could not be started: {(error.InnerException ?? error).Message}", "", []);
        }
    }
}
