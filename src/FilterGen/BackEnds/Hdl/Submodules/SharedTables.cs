using FilterGen.BackEnds.Hdl.Rtl;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>One multiplier's part of the row that has been fetched.</summary>
/// <param name="Suffix">Ends the names of its signals.</param>
/// <param name="Offset">-1 less the age of its word, without a sign bit.</param>
/// <param name="ReadsInner">Whether that word is an inner sum.</param>
/// <param name="Weight">The register that takes its weight, as its word is read.</param>
internal sealed record Lane(string Suffix, Value Offset, Value ReadsInner, Named Weight);

/// <summary>
/// The program of shared multipliers, as tables with a row for each clock of a sum. The row that ends a sum stays in
/// its register until the sum is stored.
/// </summary>
internal sealed class SharedTables
{
    private readonly RtlModule _module;
    private readonly int _offsetBits;
    private readonly List<Row> _rows = [];
    private readonly List<(Named Register, Memory Table)> _entries = [];
    private readonly List<(Named Register, Memory Table)> _weights = [];

    public SharedTables(RtlModule module, SharedSchedule schedule, int offsetBits)
    {
        _module = module;
        _offsetBits = offsetBits;
        List<int> starts = [0];
        foreach (StepProgram step in schedule.Steps)
        {
            _rows.AddRange(step.Sums.SelectMany(sum => RowsOf(step, sum, schedule.Lanes)));
            starts.Add(_rows.Count);
        }

        Starts = [.. starts];
        Column[] ofSum =
        [
            new("is_last", "the row ends its sum", row => row.IsLast),
            new("is_inner", "the sum stays in its step", row => row.Sum.IsInner),
            new("waits_longer", "the next sum waits for more inputs", row => row.Sum.Awaits > row.Step.FewestAwaited),
        ];
        List<Lane> lanes = [];
        for (int lane = 0; lane < schedule.Lanes; lane++)
        {
            string suffix = schedule.Lanes == 1 ? "" : Invariant($"{lane}");
            (Value offset, Value[] flags) = AddEntries(lane, suffix, lane == 0 ? ofSum : []);
            lanes.Add(new(suffix, offset, ReadsInner: flags[0], AddWeights(lane, suffix)));
            if (flags is [_, var isLast, var isInner, var waitsLonger])
            {
                (IsLast, IsInner, WaitsLonger) = (isLast, isInner, waitsLonger);
            }
        }

        Lanes = [.. lanes];
    }

    /// <summary>The first row of each step, and then the number of rows.</summary>
    public ImmutableArray<int> Starts { get; }

    public ImmutableArray<Lane> Lanes { get; }

    public Value IsLast { get; } = Value.False;

    /// <inheritdoc cref="StoredSum.IsInner"/>
    public Value IsInner { get; } = Value.False;

    /// <summary>Whether the sum has the greater of its step's two values of <see cref="StoredSum.Awaits"/>.</summary>
    public Value WaitsLonger { get; } = Value.False;

    public IEnumerable<Statement> ReadEntries(Value row) =>
        _entries.Select(each => new MemoryRead(each.Register, each.Table, row));

    /// <param name="row">The row after the one that has been fetched.</param>
    public IEnumerable<Statement> ReadWeights(Value row) =>
        _weights.Select(each => new MemoryRead(each.Register, each.Table, row));

    private static IEnumerable<Row> RowsOf(StepProgram step, StoredSum sum, int lanes)
    {
        StoredProduct[][] rows = [.. sum.Products.Chunk(lanes)];
        return rows.Select((products, index) => new Row(step, sum, products, IsLast: index == rows.Length - 1));
    }

    /// <summary>
    /// Returns a lane's offset, whether it reads an inner sum, and the other flags. One never set has no bit.
    /// </summary>
    private (Value Offset, Value[] Flags) AddEntries(int lane, string suffix, Column[] others)
    {
        Column[] all = [new($"reads_inner{suffix}", "the word is an inner sum", row => row[lane].IsInner), .. others];
        Column[] used = [.. all.Where(column => _rows.Any(column.IsSet))];
        int span = 1 << _offsetBits;
        long EntryOf(Row row) =>
            span - 1 - row[lane].Age + used.Select((column, k) => column.IsSet(row) ? (long)span << k : 0).Sum();

        string comment =
            Invariant($"For each product, {span - 1} less the age of its word.")
            + string.Concat(used.Select((column, k) => Invariant($" Plus {(long)span << k} if {column.Meaning}.")));
        int bits = _offsetBits + used.Length;
        Memory table = _module.Table($"entries{suffix}", comment, ValueKind.Unsigned, [.. _rows.Select(EntryOf)], bits);
        Named entry = _module.ReadPort($"entry{suffix}", table);
        _entries.Add((entry, table));

        Value FlagOf(Column column) =>
            Array.IndexOf(used, column) is >= 0 and var k
                ? _module.Wire(column.Name, entry.Bit(_offsetBits + k))
                : Value.False;
        return (entry.Resize(_offsetBits), [.. all.Select(FlagOf)]);
    }

    private Named AddWeights(int lane, string suffix)
    {
        Memory table = _module.Table(
            $"weights{suffix}",
            "The weight of each product. It is read a clock after the entry, so it stands a row further on.",
            ValueKind.Signed,
            [0, .. _rows.Select(row => row[lane].Weight)]
        );
        Named weight = _module.ReadPort($"weight{suffix}", table);
        _weights.Add((weight, table));
        return weight;
    }

    private sealed record Row(StepProgram Step, StoredSum Sum, StoredProduct[] Products, bool IsLast)
    {
        /// <summary>A multiplier with nothing to do takes the newest input times zero.</summary>
        public StoredProduct this[int lane] => Products.ElementAtOrDefault(lane);
    }

    private sealed record Column(string Name, string Meaning, Func<Row, bool> IsSet);
}
