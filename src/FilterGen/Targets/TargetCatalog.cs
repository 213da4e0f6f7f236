using FilterGen.Datapaths.Costs;
using FilterGen.Formats;

namespace FilterGen.Targets;

/// <summary>Reads targets/NAME.toml.</summary>
internal static class TargetCatalog
{
    private static readonly ImmutableSortedDictionary<string, Lazy<Target>> Targets = Embedded.Paths
        .Where(path => path.Split('/') is ["targets", var file] && file.EndsWith(".toml", StringComparison.Ordinal))
        .ToImmutableSortedDictionary(path => Path.GetFileNameWithoutExtension(path), path => new Lazy<Target>(() => Read(path)), StringComparer.OrdinalIgnoreCase);

    public static IReadOnlyList<string> Names => [.. Targets.Keys];

    public static IEnumerable<Target> All => Targets.Values.Select(target => target.Value);

    public static Target? Find(string name) => Targets.GetValueOrDefault(name)?.Value;

    public static string Unknown(string name) => $"there is no target {UserText.Quote(name)}. {UserText.Suggest(name, Names)}";

    private static Target Read(string path)
    {
        var problems = new Problems();
        var file = new TableReader(TomlParser.Parse(Embedded.Read(path), path), "", problems);
        file.RejectUnknown(["kind", "description", "word_bits", "costs", "intrinsics", "templates", "two_port_templates", "run", "also_run", "packages", "dialect", "unverified"]);
        Target? other = file.Text("also_run") is { } name ? Find(name) : null;
        ImmutableArray<(string, string)> Templates(string key) => [.. Entries(file.Table(key), (table, suffix) => (suffix, table.Text(suffix) ?? ""))];
        var target = new Target(
            Path.GetFileNameWithoutExtension(path),
            file.Choice<TargetKind>("kind") ?? TargetKind.C,
            file.Text("description") ?? "",
            file.Table("costs") is { } costs ? ReadCosts(costs, file.Integer("word_bits", 32, 32)) : null,
            Templates("templates"),
            file.Text("intrinsics"),
            [.. Entries(file.Table("run"), (table, run) => ReadRun(run, table.Table(run)!)), .. other?.Runs ?? []],
            Entries(file.Table("packages"), (table, tool) => KeyValuePair.Create(tool, table.Text(tool) ?? "")).ToImmutableDictionary().SetItems(other?.Packages ?? []))
        {
            TwoPortTemplates = Templates("two_port_templates"),
            Dialect = file.Text("dialect"),
            Unverified = file.Text("unverified"),
        };
        problems.ThrowIfAny();
        return target;
    }

    private static CostModel ReadCosts(TableReader table, int? wordBits)
    {
        List<string> known = [];
        double Price(string key)
        {
            known.Add(key);
            if (!table.Has(key))
            {
                table.Reject(key, "this cost is missing. Add it.");
            }

            return table.Measure(key, Unit.Plain, 0, 1e6) ?? 0;
        }

        CostModel costs = wordBits is not { } bits ? new HardwareCosts(Price("adder_bit"), Price("register_bit")) : new ProcessorCosts(
            bits, Price("add"), Price("shift"), Price("shifted_add"), Price("multiply"), Price("long_multiply"), Price("long_multiply_add"), Price("high_multiply"),
            Price("rounded_multiply"), Price("rounded_multiply_add"), Price("saturate"), Price("loop"), Price("registers"), Price("spill"));
        table.RejectUnknown(known);
        return costs;
    }

    private static ToolRun ReadRun(string name, TableReader run)
    {
        run.RejectUnknown(["description", "files", "commands", "instructions_per_tick", "bench"]);
        return new ToolRun(
            name,
            run.Text("description") ?? name,
            run.Texts("files"),
            [.. run.Texts("commands").Select(command => command.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).ToImmutableArray())],
            run.Measure("instructions_per_tick", Unit.Plain, 1e-6, 1e6),
            run.Choice<Bench>("bench") ?? Bench.Delivered);
    }

    private static IEnumerable<T> Entries<T>(TableReader? table, Func<TableReader, string, T> read) => table?.Keys.Select(key => read(table, key)) ?? [];
}
