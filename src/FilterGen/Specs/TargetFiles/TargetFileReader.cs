using FilterGen.BackEnds;
using FilterGen.BackEnds.Common;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.IO.Toml;
using FilterGen.Targets;

namespace FilterGen.Specs.TargetFiles;

/// <summary>Reads the keys that every target file has, and leaves the others to the back end that it names.</summary>
/// <param name="file">The file's keys, with those of any file that it is based on.</param>
/// <param name="files">Where the support files of its runs are.</param>
/// <param name="templates">Where its templates are.</param>
internal sealed class TargetFileReader(TableReader file, ResourceFolder files, ResourceFolder templates)
{
    private static readonly ImmutableArray<string> CommonKeys =
    [
        "based_on",
        "kind",
        "description",
        "templates",
        "run",
        "also_run",
        "packages",
        "unverified",
    ];

    private static readonly ImmutableArray<string> CommonRunKeys =
    [
        "description",
        "files",
        "commands",
        "bench",
        "keeps",
        "after",
    ];

    /// <param name="name">The file's stem.</param>
    /// <param name="alsoRun">The target whose runs and packages it takes as well, if any.</param>
    public Target Read(string name, Target? alsoRun)
    {
        IBackEnd backEnd = ReadBackEnd();
        CheckKeys(backEnd);
        if (name.Length == 0 || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_'))
        {
            file.Reject(
                "",
                "a target is named after its file, with only letters, digits, hyphens and underscores. Rename the file."
            );
        }

        var common = new TargetFile(
            name,
            ReadDescription() ?? name,
            TargetFileValues.Outputs(file.Table("templates"), templates),
            [.. ReadRuns(backEnd), .. alsoRun?.Runs ?? []],
            ReadPackages().SetItems(alsoRun?.Packages ?? [])
        )
        {
            Unverified = file.Text("unverified"),
            TemplateFiles = templates,
        };
        return backEnd.ReadTarget(common, file);
    }

    private IBackEnd ReadBackEnd()
    {
        string? kind = file.Choice("kind", [.. BackEndList.All.Select(backEnd => backEnd.Kind)]);
        return BackEndList.All.FirstOrDefault(backEnd => backEnd.Kind == kind) ?? BackEndList.Default;
    }

    /// <summary>Most keys of another back end are ignored, since a file may inherit them through based_on.</summary>
    private void CheckKeys(IBackEnd backEnd)
    {
        file.RejectUnknown([.. CommonKeys.Union(BackEndList.All.SelectMany(each => each.FileKeys.Known))]);
        foreach (string key in backEnd.FileKeys.Required.Prepend("templates").Where(key => !file.Has(key)))
        {
            file.Reject(
                key,
                "this key is missing. Add it, or start from another target with based_on, "
                    + "like based_on = \"cortex-m0\"."
            );
        }

        foreach (IBackEnd owner in BackEndList.All)
        {
            foreach (string key in owner.FileKeys.Exclusive)
            {
                file.RejectUnused(key, isUsed: owner == backEnd, $"kind is {owner.Kind}");
            }
        }
    }

    private string? ReadDescription()
    {
        if (file.Text("description") is not { } text)
        {
            return null;
        }

        bool hasCommentMark =
            text.Contains("*/", StringComparison.Ordinal) || text.Contains("/*", StringComparison.Ordinal);
        if (hasCommentMark || text.Any(char.IsControl))
        {
            file.Reject("description", "this goes into comments, so it must be one line without /* or */. Reword it.");
        }

        return text;
    }

    private ImmutableDictionary<string, string> ReadPackages() =>
        file.Table("packages") is { } table
            ? table.Keys.ToImmutableDictionary(tool => tool, tool => table.Text(tool) ?? "")
            : [];

    private List<ToolRun> ReadRuns(IBackEnd backEnd)
    {
        if (file.Table("run") is not { } tables)
        {
            return [];
        }

        List<ToolRun> runs = [];
        foreach (string name in tables.Keys)
        {
            if (tables.Table(name) is { } table)
            {
                IEnumerable<string> earlier = tables.Keys.TakeWhile(other => other != name);
                runs.Add(backEnd.ReadRun(ReadRun(name, table, earlier), table));
            }
        }

        return runs;
    }

    private ToolRun ReadRun(string name, TableReader table, IEnumerable<string> earlierRuns)
    {
        table.RejectUnknown([.. CommonRunKeys.Union(BackEndList.All.SelectMany(each => each.FileKeys.OfRuns))]);
        var run = new ToolRun(
            name,
            table.Text("description") ?? name,
            table.Texts("files"),
            TargetFileValues.Commands(table, "commands"),
            table.Choice<Bench>("bench") ?? Bench.Delivered
        )
        {
            Keeps = table.Texts("keeps"),
            After = table.Text("after"),
            ResourceFolder = files,
        };
        if (run.Commands.IsEmpty || run.Commands.Any(command => command.IsEmpty))
        {
            table.Reject(
                "commands",
                "a run needs commands, none of them empty. "
                    + "Write it like [\"gcc dut/{name}.c harness.c platform.c -o harness\", \"./harness\"]."
            );
        }

        if (run.After is { } earlier && !earlierRuns.Contains(earlier))
        {
            table.Reject("after", $"no run named {UserText.Quote(earlier)} comes before this one. Name one that does.");
        }

        CheckFiles(run, table);
        return run;
    }

    private void CheckFiles(ToolRun run, TableReader table)
    {
        foreach (string path in run.Files.Where(path => !files.Has(path)))
        {
            table.Reject(
                "files",
                $"there is no file {UserText.Quote(path)}. Name a built-in one, or one inside this file's folder."
            );
        }

        string? repeated = run.Files.CountBy(path => Path.GetFileName(path)).FirstOrDefault(name => name.Value > 1).Key;
        if (repeated is not null)
        {
            table.Reject("files", $"two of these would be copied as {UserText.Quote(repeated)}. Rename one.");
        }

        if (run.Keeps.Any(path => path.Length == 0 || !TargetFileValues.IsPlainFileName(path)))
        {
            table.Reject(
                "keeps",
                "these are files in the run's own folder, named with only letters, digits, dots, "
                    + "hyphens and underscores. Write it like [\"netlist.v\"]."
            );
        }
    }
}
