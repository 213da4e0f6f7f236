using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Rtl;

/// <summary>A pipeline of arithmetic inside a module. It has no state, so it needs no reset.</summary>
/// <param name="Logic">Each of its ports is the module's register of the same name.</param>
/// <param name="Enables">For each step, the flag that lets it move.</param>
/// <param name="Result">Its last register.</param>
internal sealed record Arithmetic(Logic Logic, ImmutableArray<Value> Enables, Named Result);

/// <summary>
/// A module with AXI4-Stream ports, as registers, wires and processes. Both languages, the clock-by-clock simulator
/// and the estimates are made from this. It is filled in while it is built, and not changed after.
/// </summary>
internal sealed class RtlModule
{
    private readonly List<Named> _values = [];
    private readonly List<(Named Wire, Value Source)> _wires = [];
    private readonly List<Memory> _memories = [];
    private readonly List<ClockedProcess> _processes = [];

    public RtlModule(int inputBits, int outputBits)
    {
        OutputBits = outputBits;
        Reset = Declare("rst", Role.Port, ValueKind.Flag, 1);
        InputData = Declare("s_axis_tdata", Role.Port, ValueKind.Signed, inputBits);
        InputValid = Declare("s_axis_tvalid", Role.Port, ValueKind.Flag, 1);
        OutputReady = Declare("m_axis_tready", Role.Port, ValueKind.Flag, 1);
    }

    public int OutputBits { get; }

    public Named Reset { get; }

    public Named InputData { get; }

    public Named InputValid { get; }

    public Named OutputReady { get; }

    /// <summary>The port s_axis_tready, outside a reset. No output depends on an input of the same clock.</summary>
    public Value InputReady { get; private set; } = Value.False;

    public Value OutputValid { get; private set; } = Value.False;

    public Value OutputData { get; private set; } = Value.False;

    public Arithmetic? Arithmetic { get; private set; }

    public IReadOnlyList<Named> Values => _values;

    public IEnumerable<Named> Registers =>
        _values.Where(value => value.Role is Role.Register or Role.State or Role.ReadPort);

    /// <summary>In order of evaluation.</summary>
    public IReadOnlyList<(Named Wire, Value Source)> Wires => _wires;

    public IReadOnlyList<Memory> Memories => _memories;

    public IReadOnlyList<ClockedProcess> Processes => _processes;

    /// <summary>Adds a flag that a reset clears.</summary>
    public Named Flag(string name, string? comment = null) => State(name, ValueKind.Flag, 1, comment);

    /// <summary>Adds an unsigned state with so many values.</summary>
    public Named Count(string name, int values, string? comment = null, long rest = 0) =>
        State(name, ValueKind.Unsigned, Counter.BitsFor(values), comment, rest);

    /// <inheritdoc cref="Role.State"/>
    public Named State(string name, ValueKind kind, int bits, string? comment = null, long rest = 0) =>
        Declare(name, Role.State, kind, bits, comment, rest);

    /// <inheritdoc cref="Role.Register"/>
    public Named Register(string name, ValueKind kind, int bits, string? comment = null) =>
        Declare(name, Role.Register, kind, bits, comment);

    /// <inheritdoc cref="Role.ReadPort"/>
    public Named ReadPort(string name, Memory memory) => Declare(name, Role.ReadPort, memory.Kind, memory.Bits);

    /// <summary>Names an expression, unless it is a constant or has a name already.</summary>
    public Value Wire(string name, Value source, string? comment = null)
    {
        if (source is Literal or Named)
        {
            return source;
        }

        Named wire = Declare(name, Role.Wire, source.Kind, source.Bits, comment);
        _wires.Add((wire, source));
        return wire;
    }

    public Memory Ram(string name, string comment, int bits, int words) =>
        Add(new Memory(name, comment, ValueKind.Signed, bits, Math.Max(words, 2)));

    /// <summary>Adds a table of constants, as wide as they need unless a width is given.</summary>
    public Memory Table(string name, string comment, ValueKind kind, ImmutableArray<long> entries, int? bits = null)
    {
        // VHDL has no list of one item.
        ImmutableArray<long> padded = entries.Length > 1 ? entries : [.. entries, 0];
        int width = bits ?? Math.Max(new ValueRange(entries.Min(), entries.Max()).Bits, 2);
        return Add(new Memory(name, comment, kind, width, padded.Length) { Entries = padded });
    }

    /// <summary>Adds a process, which also resets the states that it writes.</summary>
    public void Process(string name, string comment, params IEnumerable<Statement> statements)
    {
        var process = new ClockedProcess(name, comment, [.. statements.SelectMany(Simplify)]);
        IEnumerable<Statement> resets = process
            .All.OfType<Assignment>()
            .Select(assignment => assignment.Register)
            .Where(register => register.Role == Role.State)
            .Distinct()
            .Select(state => Statement.Set(state, state.Like(state.Rest)));
        if (!process.Statements.IsEmpty)
        {
            _processes.Add(process with { Statements = [.. process.Statements, .. Simplify(When(Reset, resets))] });
        }
    }

    /// <summary>Adds the module's one pipeline of arithmetic, and returns its result.</summary>
    public Named Compute(Logic logic, IEnumerable<Value> enables)
    {
        Named result = Declare(logic.Result.Name, Role.Result, ValueKind.Signed, logic.Result.Bits);
        Arithmetic = new(logic, [.. enables], result);
        return result;
    }

    /// <summary>Drives s_axis_tready, and returns whether this clock brings an input.</summary>
    public Value Accept(Value isReady)
    {
        InputReady = Wire("ready", isReady);
        return Wire("taking", InputValid & InputReady);
    }

    /// <summary>Drives m_axis_tvalid and m_axis_tdata.</summary>
    public void Offer(Value isValid, Value data) => (OutputValid, OutputData) = (isValid, data);

    private static Conditional When(Value flag, IEnumerable<Statement> then) => Statement.When(flag, then);

    /// <summary>Drops conditions that are constant, or that govern nothing.</summary>
    private static IEnumerable<Statement> Simplify(Statement statement)
    {
        if (statement is not Conditional conditional)
        {
            return [statement];
        }

        ImmutableArray<Statement> then = [.. conditional.Then.SelectMany(Simplify)];
        ImmutableArray<Statement> otherwise = [.. conditional.Else.SelectMany(Simplify)];
        return conditional.Flag switch
        {
            Literal flag => flag == Value.True ? then : otherwise,
            _ when then.IsEmpty => otherwise.IsEmpty ? [] : [When(!conditional.Flag, otherwise)],
            _ => [new Conditional(conditional.Flag, then, otherwise)],
        };
    }

    private Memory Add(Memory memory)
    {
        _memories.Add(memory);
        return memory;
    }

    private Named Declare(string name, Role role, ValueKind kind, int bits, string? comment = null, long rest = 0)
    {
        var value = new Named(name, role, _values.Count, kind, bits) { Comment = comment, Rest = rest };
        _values.Add(value);
        return value;
    }
}
