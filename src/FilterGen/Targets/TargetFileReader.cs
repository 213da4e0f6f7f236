using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.FixedPoint.Processors;
using FilterGen.IO.Files;
using FilterGen.IO.Toml;

namespace FilterGen.Targets;

/// <summary>Reads the keys of one target file.</summary>
internal sealed partial class TargetFileReader(TableReader file, ResourceFolder files, ResourceFolder templates)
{
    private const int MaxUnrolled = 16;

    public Target Read(string name, Target? alsoRun)
    {
        file.RejectUnknown([
            "based_on",
            "kind",
            "description",
            "word_bits",
            "ram_bytes",
            "costs",
            "code",
            "intrinsics",
            "templates",
            "two_port_templates",
            "run",
            "also_run",
            "packages",
            "dialect",
            "unverified",
            "device",
            "timing",
        ]);
        TargetKind kind = file.Choice<TargetKind>("kind") ?? TargetKind.C;
        string[] needed = kind switch
        {
            TargetKind.C => ["templates", "costs", "word_bits"],
            TargetKind.Hdl => ["templates", "costs"],
            _ => ["templates"],
        };
        foreach (string key in needed.Where(key => !file.Has(key)))
        {
            file.Reject(
                key,
                "this key is missing. Add it, or start from another target with based_on, "
                    + "like based_on = \"cortex-m0\"."
            );
        }

        file.RejectUnused("device", kind == TargetKind.Hdl, "kind is hdl");
        file.RejectUnused("timing", kind == TargetKind.Hdl, "kind is hdl");
        if (name.Length == 0 || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_'))
        {
            file.Reject(
                "",
                "a target is named after its file, with only letters, digits, hyphens and underscores. Rename the file."
            );
        }

        return new Target(
            name,
            kind,
            ReadDescription() ?? name,
            kind == TargetKind.Circuit || file.Table("costs") is not { } costs ? null
                : kind == TargetKind.Hdl ? HardwareTables.Costs(file, costs)
                : ReadCosts(costs),
            Outputs("templates"),
            Template(file, "intrinsics"),
            [
                .. Entries(file.Table("run"), (table, run) => table.Table(run) is { } keys ? ReadRun(run, keys) : null)
                    .OfType<ToolRun>(),
                .. alsoRun?.Runs ?? [],
            ],
            Entries(file.Table("packages"), (table, tool) => KeyValuePair.Create(tool, table.Text(tool) ?? ""))
                .ToImmutableDictionary()
                .SetItems(alsoRun?.Packages ?? [])
        )
        {
            TwoPortTemplates = Outputs("two_port_templates"),
            Dialect = file.Text("dialect"),
            Unverified = file.Text("unverified"),
            RamBytes = file.Integer("ram_bytes", 1, int.MaxValue),
            TemplateFiles = templates,
        };
    }

    private static IEnumerable<T> Entries<T>(TableReader? table, Func<TableReader, string, T> read) =>
        table?.Keys.Select(key => read(table, key)) ?? [];

    private static bool IsPlain(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.';

    private static ImmutableArray<ImmutableArray<string>> Commands(TableReader run, string key) =>
        [
            .. run.Texts(key)
                .Select(command =>
                    Word().Matches(command).Select(word => word.Groups["word"].Value).ToImmutableArray()
                ),
        ];

    /// <summary>It goes into the comments of generated files.</summary>
    private string? ReadDescription()
    {
        string? text = file.Text("description");
        if (
            text is not null
            && (
                text.Any(char.IsControl)
                || text.Contains("*/", StringComparison.Ordinal)
                || text.Contains("/*", StringComparison.Ordinal)
            )
        )
        {
            file.Reject("description", "this goes into comments, so it must be one line without /* or */. Reword it.");
        }

        return text;
    }

    private ImmutableArray<(string, string)> Outputs(string key) => [.. Entries(file.Table(key), (table, suffix) =>
            {
                if (!suffix.All(IsPlain))
                {
                    table.Reject(
                        suffix,
                        "this follows the filter's name in a file name, so it takes only letters, digits, "
                            + "dots, hyphens and underscores. Write it like \".c\"."
                    );
                }

                return (suffix, Template(table, suffix) ?? "");
            })];

    private string? Template(TableReader table, string key)
    {
        string? path = table.Text(key);
        if (path is not null && !templates.Has(path))
        {
            table.Reject(
                key,
                $"there is no template {UserText.Quote(path)}. "
                    + "Name a built-in one, or one inside the specification's template_folder."
            );
        }

        return path;
    }

    private ProcessorCosts ReadCosts(TableReader table)
    {
        List<string> known = [];
        double Price(string key, bool isNeeded = true)
        {
            known.Add(key);
            if (isNeeded && !table.Has(key))
            {
                table.Reject(key, "this cost is missing. Add it.");
            }

            return table.Measure(key, Unit.Plain, 0, 1e6) ?? 0;
        }

        int? limbBits = table.Integer("limb_bits", 8, 16);
        var costs = new ProcessorCosts(
            file.Integer("word_bits", 32, 32) ?? 32,
            Price("add"),
            Price("shift"),
            Price("shifted_add"),
            Price("multiply"),
            Price("long_multiply"),
            Price("long_multiply_add"),
            Price("high_multiply"),
            Price("rounded_multiply"),
            Price("rounded_multiply_add"),
            Price("saturate"),
            Price("loop"),
            Price("registers"),
            Price("spill")
        )
        {
            CountsCycles = table.Choice("unit", ["instructions", "cycles"]) == "cycles",
            Branch = Price("branch", isNeeded: false),
            ShiftBit = Price("shift_bit", isNeeded: false),
            ShiftedSaturate = table.Measure("shifted_saturate", Unit.Plain, 0, 1e6),
            DualMultiplyAdd = table.Measure("dual_multiply_add", Unit.Plain, 0, 1e6),
            Limbs = limbBits is { } bits ? new(bits, Price("limb_multiply"), Price("limb_multiply_add")) : null,
            Style = ReadStyle(file.Table("code")),
        };
        if (limbBits is not (null or 8 or 16))
        {
            table.Reject("limb_bits", "a limb has 8 or 16 bits. Write one of those.");
        }

        table.RejectUnknown([.. known, "unit", "limb_bits", "shifted_saturate", "dual_multiply_add"]);
        return costs;
    }

    private static CodeStyle ReadStyle(TableReader? table)
    {
        table?.RejectUnknown(["unroll", "order", "fir_outputs", "fir_history", "constants"]);
        return new(
            table?.Integer("unroll", 1, MaxUnrolled) ?? 1,
            table?.Integer("fir_outputs", 1, MaxUnrolled) ?? 1,
            table?.Choice("constants", ["plain", "opaque"]) == "opaque"
        )
        {
            HoldsBlock = table?.Choice("order", ["samples", "sections"]) == "sections",
            WidensHistory = table?.Choice("fir_history", ["samples", "words"]) == "words",
        };
    }

    private ToolRun ReadRun(string name, TableReader run)
    {
        run.RejectUnknown([
            "description",
            "files",
            "commands",
            "instructions_per_tick",
            "cycles_per_tick",
            "bench",
            "object",
            "script_bytes",
            "keeps",
            "after",
            "pack",
            .. HardwareTables.CellKinds,
        ]);
        ImmutableArray<ImmutableArray<string>> commands = Commands(run, "commands"),
            pack = Commands(run, "pack");
        if (pack.Any(command => command.IsEmpty))
        {
            run.Reject("pack", "one of these commands is empty. Remove it.");
        }

        if (commands.IsEmpty || commands.Any(command => command.IsEmpty))
        {
            run.Reject(
                "commands",
                "a run needs commands, none of them empty. "
                    + "Write it like [\"gcc dut/{name}.c harness.c platform.c -o harness\", \"./harness\"]."
            );
        }

        foreach (string path in run.Texts("files").Where(path => !files.Has(path)))
        {
            run.Reject(
                "files",
                $"there is no file {UserText.Quote(path)}. Name a built-in one, or one inside this file's folder."
            );
        }

        if (
            run.Texts("files").CountBy(path => Path.GetFileName(path)).FirstOrDefault(file => file.Value > 1).Key is
            { } twice
        )
        {
            run.Reject("files", $"two of these would be copied as {UserText.Quote(twice)}. Rename one.");
        }

        if (run.Texts("keeps").Any(path => path.Length == 0 || !path.All(IsPlain)))
        {
            run.Reject(
                "keeps",
                "these are files in the run's own folder, named with only letters, digits, dots, "
                    + "hyphens and underscores. Write it like [\"netlist.v\"]."
            );
        }

        if (
            run.Text("after") is { } earlier
            && !file.Table("run")!.Keys.TakeWhile(other => other != name).Contains(earlier)
        )
        {
            run.Reject("after", $"no run named {UserText.Quote(earlier)} comes before this one. Name one that does.");
        }

        return new(
            name,
            run.Text("description") ?? name,
            run.Texts("files"),
            commands,
            run.Measure("instructions_per_tick", Unit.Plain, 1e-6, 1e6),
            run.Choice<Bench>("bench") ?? Bench.Delivered
        )
        {
            CyclesPerTick = run.Measure("cycles_per_tick", Unit.Plain, 1e-6, 1e6),
            Object = run.Text("object"),
            ScriptBytes = run.Integer("script_bytes", 4096, 1 << 16),
            Keeps = run.Texts("keeps"),
            After = run.Text("after"),
            Cells = [.. HardwareTables.Cells(run)],
            Pack = pack,
            ResourceFolder = files,
        };
    }

    /// <summary>Single quotes make one word of several.</summary>
    [GeneratedRegex(@"'(?<word>[^']*)'(?!\S)|(?<word>\S+)")]
    private static partial Regex Word();
}
