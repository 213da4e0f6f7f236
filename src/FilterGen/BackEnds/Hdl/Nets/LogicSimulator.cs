namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>Runs a core's logic a step at a time. Each net wraps at its own width, as it would in hardware.</summary>
internal sealed class LogicSimulator
{
    private const int WordBits = 128;

    private readonly Logic _logic;
    private readonly Int128[] _values;
    private readonly Int128[] _registerInputs;
    private readonly Dictionary<Net, Func<long, long>> _macros = [];

    public LogicSimulator(Logic logic)
    {
        // Ports and constants are in no step, and appear only as operands.
        Net[] all = [.. logic.Nets.Union(logic.Uses.Select(use => use.Key))];
        _logic = logic;
        _values = new Int128[all.Max(net => net.Id) + 1];
        _registerInputs = new Int128[logic.Steps.Max(step => step.Registers.Length)];
        foreach (Net net in all)
        {
            if (net.Gate == Gate.Constant)
            {
                this[net] = (Int128)net.Range.Max;
            }
            else if (net.Macro is { } macro)
            {
                _macros[net] = macro.Start();
            }
        }
    }

    public Int128 this[Net net]
    {
        get => _values[net.Id];
        set => _values[net.Id] = Wrapped(value, net.Bits);
    }

    public static Int128 Wrapped(Int128 value, int bits)
    {
        int spareBits = WordBits - bits;
        return spareBits <= 0 ? value : (value << spareBits) >> spareBits;
    }

    public static Int128 Saturated(Int128 value, int bits) =>
        Int128.Clamp(value, -Int128.One << (bits - 1), (Int128.One << (bits - 1)) - 1);

    /// <summary>Runs one step. Within a clock, run the steps from the last to the first.</summary>
    public void Run(int step)
    {
        (ImmutableArray<Net> values, ImmutableArray<Net> registers) = _logic.Steps[step];
        foreach (Net net in values)
        {
            this[net] = Evaluate(net);
        }

        // One register may read another, so all read before any changes.
        for (int i = 0; i < registers.Length; i++)
        {
            _registerInputs[i] = Read(registers[i].A);
        }

        for (int i = 0; i < registers.Length; i++)
        {
            this[registers[i]] = _registerInputs[i];
        }
    }

    private Int128 Evaluate(Net net)
    {
        Int128 a = Read(net.A);
        if (net.When is { } condition && Int128.IsEvenInteger(Read(condition)))
        {
            return net.IsSum ? a : 0;
        }

        return net.Gate switch
        {
            Gate.Add => a + Read(net.B),
            Gate.Subtract => a - Read(net.B),
            Gate.Multiply => a * Read(net.B),
            Gate.Negate => -a,
            Gate.Macro => _macros[net]((long)a),
            Gate.Round => a + (Read(net.A.WithDroppedBit) & 1),
            Gate.Saturate => Saturated(a, net.Bits),
            Gate.LowBits => a & (Int128)net.Range.Max,
            Gate.Copy or Gate.Port or Gate.Register or Gate.Constant => a,
        };
    }

    private Int128 Read(Operand operand) =>
        (_values[operand.Net.Id] >> Math.Min(operand.Down, WordBits - 1)) << operand.Up;
}
