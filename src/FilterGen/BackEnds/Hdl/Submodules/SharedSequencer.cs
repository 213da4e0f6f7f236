using System.Numerics;
using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.FixedPoint.Graph;
using static FilterGen.BackEnds.Hdl.Rtl.Statement;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>
/// Decides which sum shared multipliers take next, and steps through its rows. The latest step with a sum due goes
/// first, so no step but the first is ever given an input that it is not waiting for.
/// </summary>
internal sealed class SharedSequencer
{
    private readonly RtlModule _module;
    private readonly ImmutableArray<StepProgram> _steps;
    private readonly SharedTables _tables;
    private readonly Func<int, string> _nameOf;
    private readonly Named _surplus;
    private readonly Named? _turn;

    public SharedSequencer(RtlModule module, SharedSchedule schedule, SharedTables tables, Func<int, string> nameOf)
    {
        _module = module;
        _steps = schedule.Steps;
        _tables = tables;
        _nameOf = nameOf;

        int backlog = schedule.Backlog;
        int bits = new ValueRange(-_steps[0].MostAwaited, backlog).Bits;
        _surplus = module.State(
            "surplus",
            ValueKind.Signed,
            bits,
            "the inputs beyond those that the next sum needs",
            -1
        );
        Taking = module.Accept(_surplus.TopBit | !_surplus.Bit(BitOperations.Log2((uint)backlog)));

        _turn = _steps.Length == 1 ? null : module.Count("turn", _steps.Length, "the step whose sum is under way");
        Turns = [.. _steps.Select((_, k) => module.Wire($"in_{nameOf(k)}", _turn?.Is(k) ?? Value.True))];
        Row = module.Count("row", tables.Starts[^1] + 1, "the next to fetch");
        Opening = module.Flag("opening", "the first row of a sum is fetched");
        Reading = module.Flag("reading", "the word and the weight of a row are read");
    }

    /// <summary>Whether this clock brings an input.</summary>
    public Value Taking { get; }

    /// <summary>For each step, whether the sum that is under way is its own.</summary>
    public ImmutableArray<Value> Turns { get; }

    public Named Row { get; }

    public Named Opening { get; }

    public Named Reading { get; }

    /// <summary>How many inputs a step awaits after the sum that is under way, as a word like another.</summary>
    public Value Awaited(int step, Func<int, Value> asWord) =>
        _tables.WaitsLonger.Choose(asWord(_steps[step].MostAwaited), asWord(_steps[step].FewestAwaited));

    /// <summary>Adds the processes.</summary>
    /// <param name="storing">Whether a sum ends at this edge.</param>
    public void Build(Value storing)
    {
        List<Statement> counts = [CountSurplus(storing & Turns[0])];
        List<(Value IsDue, Value FirstRow)> next = [];
        foreach ((int k, StepProgram step) in _steps.Index())
        {
            Value isDue = k == 0 ? !_surplus.TopBit : CountOwed(k, storing, counts);
            Value firstRow = step.Sums.Length == 1 ? Row.Like(_tables.Starts[k]) : KeepPlace(k, storing, counts);
            next.Add((_module.Wire($"{_nameOf(k)}_due", isDue), firstRow));
        }

        _module.Process("count_inputs", "What each step needs for its next sum.", counts);
        Sequence(next, storing);
    }

    private Statement CountSurplus(Value spends)
    {
        Value Change(int spent) => Taking.Choose(_surplus.Like(1 - spent), _surplus.Like(-spent));
        return Set(_surplus, _surplus + _module.Wire("surplus_change", spends.Choose(Awaited(0, Change), Change(0))));
    }

    /// <summary>Returns whether a later step has a sum due.</summary>
    private Value CountOwed(int step, Value storing, List<Statement> counts)
    {
        string comment = "the inputs that its next sum still needs";
        Named owed = _module.Count($"{_nameOf(step)}_owed", _steps[step].MostAwaited + 1, comment, rest: 1);
        counts.Add(When(storing & Turns[step - 1] & !_tables.IsInner, Set(owed, owed - 1)));
        counts.Add(When(storing & Turns[step], Set(owed, Awaited(step, inputs => owed.Like(inputs)))));
        return owed.Is(0);
    }

    /// <summary>Returns the first row of a step's next sum.</summary>
    private Named KeepPlace(int step, Value storing, List<Statement> counts)
    {
        (int start, int end) = (_tables.Starts[step], _tables.Starts[step + 1]);
        Named resume = _module.State($"{_nameOf(step)}_row", Row.Kind, Row.Bits, "where its next sum starts", start);
        counts.Add(When(storing & Turns[step], Set(resume, Row.Is(end).Choose(Row.Like(start), Row))));
        return resume;
    }

    private void Sequence(List<(Value IsDue, Value FirstRow)> next, Value storing)
    {
        Named busy = _module.Flag("busy", "a sum is under way");
        Value starting = _module.Wire("starting", !busy & Value.AnyOf(next.Select(step => step.IsDue)));
        Value fetching = _module.Wire("fetching", Opening | (Reading & !_tables.IsLast));
        List<Statement> start = [Set(Row, Value.FirstOf(Enumerable.Reverse(next)))];
        if (_turn is not null)
        {
            start.Add(
                Set(_turn, Value.FirstOf(next.Select((step, k) => (step.IsDue, (Value)_turn.Like(k))).Reverse()))
            );
        }

        _module.Process(
            "sequencer",
            "One sum is under way at a time. Of the steps that have one due, the latest goes first.",
            When(starting, start),
            When(fetching, Set(Row, Row + 1)),
            Set(busy, starting | (busy & !storing)),
            Set(Opening, starting),
            Set(Reading, fetching)
        );
        _module.Process(
            "program_tables",
            "A row is fetched in one clock, and its weight in the next.",
            When(fetching, _tables.ReadEntries(Row)),
            When(Reading, _tables.ReadWeights(Row))
        );
    }
}
