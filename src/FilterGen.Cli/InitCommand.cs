using System.CommandLine;
using System.Text;
using FilterGen.Diagnostics;
using FilterGen.Specs.Schema;

namespace FilterGen.Cli;

/// <summary>Writes a starter, and the schema beside it. It replaces no file.</summary>
internal sealed class InitCommand : Command
{
    private const string DefaultName = "filter.toml";

    private readonly Argument<string?> _job = new("JOB")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description =
            "What to start from; the first by default.\n"
            + string.Join('\n', Starter.All.Select(starter => $"{starter.Job}: {starter.Summary}")),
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

    /// <summary>A path as a shell takes it, in quotes where it needs them.</summary>
    private static string AsArgument(string path)
    {
        bool isPlain = path.All(c => char.IsLetterOrDigit(c) || "._-/\\:".Contains(c));
        return UserText.Printable(isPlain ? path : $"\"{path}\"");
    }

    /// <summary>Writes a new file. Where the path is taken, it changes nothing and gives false.</summary>
    private static bool TryCreate(string path, string text)
    {
        if (Path.Exists(path))
        {
            return false;
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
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
        if (!TryCreate(path, starter.Text))
        {
            throw new Origin(path).Error(
                $"this file exists, and init replaces none. Name another, like filtergen init {starter.Job} other.toml."
            );
        }

        _terminal.Error.WriteLine($"Wrote {UserText.Printable(path)}: {starter.Summary}.");
        PlaceSchema(Path.Combine(Path.GetDirectoryName(path) ?? "", SchemaCommand.FileName));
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
        string? job = parsed.GetValue(_job);
        string? file = parsed.GetValue(_file);
        RefuseOption(job);
        RefuseOption(file);
        if (job is not null && IsPath(job))
        {
            (job, file) = (file, job);
        }

        return (job, ChoosePath(file, parsed.GetValue(_output)));
    }

    /// <summary>The parser takes an unknown option for an argument.</summary>
    private static void RefuseOption(string? argument)
    {
        if (argument is ['-', ..])
        {
            throw new InvalidInputException($"init has no {UserText.Quote(argument)}. See filtergen init --help.");
        }
    }

    private string ChoosePath(string? file, string? output)
    {
        if (file is not null && output is not null)
        {
            throw new Origin(_output.Name).Error(
                $"the file is already named, as {UserText.Quote(file)}. Name it once."
            );
        }

        if (file is "" || output is "" or "-")
        {
            throw new InvalidInputException(
                $"init writes a file, which needs a name. Give one, such as {DefaultName}."
            );
        }

        bool isBareName = file is not null && !IsPath(file) && !Directory.Exists(file);
        return isBareName ? file + ".toml" : InFolder(file ?? output ?? DefaultName);
    }

    private void PlaceSchema(string path)
    {
        string schema = SchemaWriter.Write();
        if (TryCreate(path, schema))
        {
            _terminal.Error.WriteLine($"Wrote {UserText.Printable(path)}, with which editors complete its keys.");
        }
        else if (!File.Exists(path) || File.ReadAllText(path).ReplaceLineEndings("\n") != schema)
        {
            _terminal.Report(
                "note",
                $"{UserText.Printable(path)} is not this release's schema. To renew it, run: "
                    + $"filtergen schema -o {AsArgument(path)}"
            );
        }
    }
}
