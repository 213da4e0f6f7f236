using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>Runs a core's logic a step at a time. Each net wraps at its own width, as it would in hardware.</summary>
internal sealed class LogicSimulator
{
    private readonly Logic _logic;
    private readonly Int128[] _values;
    private readonly Int128[] _next;
    private readonly DelayLine<long> _history;

    public LogicSimulator(Logic logic)
    {
        Net[] all = [.. logic.Nets, .. logic.Uses.Select(use => use.Key)];
        (_logic, _values, _next) = (
            logic,
            new Int128[all.Max(net => net.Id) + 1],
            new Int128[logic.Steps.Max(step => step.Registers.Length)]
        );
        _history = new(all.Max(net => net.Convolution?.Taps.Length ?? 0));
        foreach (Net constant in all.Where(net => net.Gate == Gate.Constant))
        {
            this[constant] = (Int128)constant.Range.Max;
        }
    }

    public Int128 this[Net net]
    {
        get => _values[net.Id];
        set => _values[net.Id] = Wrapped(value, net.Bits);
    }

    public static Int128 Wrapped(Int128 value, int bits) => bits >= 128 ? value : value << (128 - bits) >> (128 - bits);

    public static Int128 Saturated(Int128 value, int bits) =>
        Int128.Clamp(value, -Int128.One << (bits - 1), (Int128.One << (bits - 1)) - 1);

    /// <summary>Within a clock, run the steps from the last to the first.</summary>
    public void Run(int index)
    {
        (ImmutableArray<Net> values, ImmutableArray<Net> registers) = _logic.Steps[index];
        foreach (Net net in values)
        {
            Int128 a = Read(net.A);
            this[net] = net.Gate switch
            {
                _ when net.When is { } when && Int128.IsEvenInteger(Read(when)) => net.IsSum ? a : 0,
                Gate.Add => a + Read(net.B),
                Gate.Subtract => a - Read(net.B),
                Gate.Multiply => a * Read(net.B),
                Gate.Negate => -a,
                Gate.Convolve => net.Convolution!.Apply(_history.Push((long)a)),
                Gate.Round => a + (Read(net.A with { Down = net.A.Down - 1 }) & 1),
                Gate.Saturate => Saturated(a, net.Bits),
                Gate.LowBits => a & (Int128)net.Range.Max,
                _ => a,
            };
        }

        for (int i = 0; i < registers.Length; i++)
        {
            _next[i] = Read(registers[i].A);
        }

        for (int i = 0; i < registers.Length; i++)
        {
            this[registers[i]] = _next[i];
        }
    }

    private Int128 Read(Operand operand) => _values[operand.Net.Id] >> Math.Min(operand.Down, 127) << operand.Up;
}
