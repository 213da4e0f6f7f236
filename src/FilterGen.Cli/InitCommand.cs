using System.CommandLine;
using System.Text;
using FilterGen.Diagnostics;

namespace FilterGen.Cli;

internal sealed class InitCommand : Command
{
    private const string DefaultName = "filter.toml";

    private readonly Argument<string?> _job = new("JOB")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description =
            "What to start from; the first by default.\n"
            + $"{string.Join('\n', Starter.All.Select(starter => $"{starter.Job}: {starter.Summary}"))}",
    };

    private readonly Argument<string?> _file = new("FILE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = $"The file to write, which must not exist; {DefaultName} by default.",
    };
    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "FILE",
        Description = "Another way to name the file.",
    };
    private readonly Terminal _terminal;

    public InitCommand(Terminal terminal)
        : base("init", "Write a commented specification to start from.")
    {
        _terminal = terminal;
        Add(_job);
        Add(_file);
        Add(_output);
        SetAction(Execute);
    }

    private static bool IsPath(string word) => word.AsSpan().ContainsAny('.', '/', '\\');

    private static string InFolder(string path) =>
        Directory.Exists(path) || Path.EndsInDirectorySeparator(path) ? Path.Combine(path, DefaultName) : path;

    /// <summary>As a shell takes it.</summary>
    private static string AsArgument(string path) =>
        UserText.Printable(path.All(c => char.IsLetterOrDigit(c) || "._-/\\:".Contains(c)) ? path : $"\"{path}\"");

    /// <summary>False, with nothing changed, where the path is taken.</summary>
    private static bool Create(string path, string text)
    {
        if (Path.Exists(path))
        {
            return false;
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var stream = new FileStream(path, FileMode.CreateNew);
            stream.Write(Encoding.UTF8.GetBytes(text));
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new Origin(path).Error($"cannot be written: {error.Message} Choose another path.");
        }
    }

    private void Execute(ParseResult parsed)
    {
        (string? job, string path) = Choose(parsed);
        Starter starter = job is null ? Starter.All[0] : Starter.Named(job);
        if (!Create(path, starter.Text))
        {
            throw new Origin(path).Error(
                $"this file exists, and init replaces none. Name another, like filtergen init {starter.Job} other.toml."
            );
        }

        _terminal.Error.WriteLine($"Wrote {UserText.Printable(path)}: {starter.Summary}.");
        PlaceSchema(Path.Combine(Path.GetDirectoryName(path)!, SchemaCommand.FileName));
        if (job is null)
        {
            _terminal.Error.WriteLine(
                "For another job, run filtergen init JOB with "
                    + $"{UserText.List([.. Starter.All.Skip(1).Select(other => other.Job)], "or")}."
            );
        }

        _terminal.Error.WriteLine($"Edit the specification, then run: filtergen build {AsArgument(path)}");
    }

    /// <summary>A file may stand alone or before the job, since no job has a dot or a slash.</summary>
    private (string? Job, string Path) Choose(ParseResult parsed)
    {
        (string? job, string? file, string? output) = (
            parsed.GetValue(_job),
            parsed.GetValue(_file),
            parsed.GetValue(_output)
        );
        if (new[] { job, file }.FirstOrDefault(word => word is ['-', ..]) is { } option)
        {
            throw new InvalidInputException($"init has no {UserText.Quote(option)}. See filtergen init --help.");
        }

        (job, file) = job is not null && IsPath(job) ? (file, job) : (job, file);
        return (file, output) switch
        {
            (not null, not null) => throw new Origin(_output.Name).Error(
                $"the file is already named, as {UserText.Quote(file)}. Name it once."
            ),
            ("", _) or (_, "" or "-") => throw new InvalidInputException(
                $"init writes a file, which needs a name. Give one, such as {DefaultName}."
            ),
            (not null, _) when !IsPath(file) && !Directory.Exists(file) => (job, file + ".toml"),
            _ => (job, InFolder(file ?? output ?? DefaultName)),
        };
    }

    private void PlaceSchema(string path)
    {
        if (Create(path, SchemaCommand.Text))
        {
            _terminal.Error.WriteLine($"Wrote {UserText.Printable(path)}, with which editors complete its keys.");
        }
        else if (!File.Exists(path) || File.ReadAllText(path).ReplaceLineEndings("\n") != SchemaCommand.Text)
        {
            _terminal.Report(
                "note",
                $"{UserText.Printable(path)} is not this release's schema. To renew it, run: "
                    + $"filtergen schema -o {AsArgument(path)}"
            );
        }
    }
}
