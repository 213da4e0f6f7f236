using System.Diagnostics;
using System.Numerics;
using FilterGen.BackEnds.Hdl.Nets;

namespace FilterGen.BackEnds.Hdl.Estimates;

/// <summary>Maps each bit of some logic to the LUT, carry or flip-flop that synthesis would make for it.</summary>
internal sealed class BitMapper
{
    // A LUT joins three more bits into a comparison.
    private const int BitsInAComparingLut = 3;

    // Yosys builds a narrower product from LUTs.
    private const int MinDspProductBits = 11;

    private readonly Logic _logic;
    private readonly Dictionary<Net, int> _stepOfRegister;
    private readonly Dictionary<Net, Bit[]> _words = [];
    private readonly Dictionary<(Bit Input, int Step, bool IsState), Signal> _flipFlops = [];

    private BitMapper(Logic logic)
    {
        _logic = logic;
        _stepOfRegister = logic
            .Steps.SelectMany((step, index) => step.Registers.Select(register => (register, index)))
            .ToDictionary();
    }

    /// <summary>Returns the bits of the result, whose inputs lead to all the others.</summary>
    /// <param name="logic">What to map.</param>
    /// <param name="tables">For a port that is read from a table, the values that it can take.</param>
    public static Bit[] Map(Logic logic, Dictionary<Net, BigInteger[]> tables)
    {
        var mapper = new BitMapper(logic);
        mapper.MapPorts(tables);
        mapper.MapNets();
        return mapper._words[logic.Result];
    }

    private static Bit[] Word(int bits, Func<int, Bit> bit) => [.. Enumerable.Range(0, bits).Select(bit)];

    private static Bit Lut(params IEnumerable<Bit> inputs) => Bit.Driven(Driver.Lut, inputs);

    private void MapPorts(Dictionary<Net, BigInteger[]> tables)
    {
        foreach (Net port in _logic.Ports)
        {
            _words[port] = tables.TryGetValue(port, out BigInteger[]? values)
                ? TableColumns.ToWord(values, port.Bits)
                : Word(port.Bits, _ => Bit.Driven(Driver.Outside));
        }
    }

    private void MapNets()
    {
        // A loop reads its state before the logic that drives it, so those flip-flops are joined up last.
        Net[] fedBack = [.. _logic.Nets.Where(net => net.IsFedBack)];
        foreach (Net state in fedBack)
        {
            _words[state] = Word(state.Bits, _ => Bit.Driven(Driver.FlipFlop).InvertedIf(state.IsInverted));
        }

        foreach (Net net in _logic.Nets)
        {
            MapWithSources(net);
        }

        foreach (Net state in fedBack)
        {
            for (int i = 0; i < state.Bits; i++)
            {
                _words[state][i].Signal?.Inputs.Add(BitOf(state.A, i).InvertedIf(state.IsInverted));
            }
        }
    }

    private void MapWithSources(Net net)
    {
        if (_words.ContainsKey(net) || net.Gate == Gate.Constant)
        {
            return;
        }

        foreach (Operand operand in net.Operands)
        {
            MapWithSources(operand.Net);
        }

        _words[net] = MapGate(net);
    }

    private Bit[] MapGate(Net net)
    {
        // A condition with no signal comes from a column of a table that is always zero.
        if (net.When is { } condition && BitOf(condition, 0).IsConstant)
        {
            return net.IsSum ? Wires(net) : new Bit[net.Bits];
        }

        return net.Gate switch
        {
            Gate.Register when IsInDspBlock(net) => Wires(net),
            Gate.Register => Word(net.Bits, i => FlipFlop(net, BitOf(net.A, i))),
            Gate.Copy when net.When is { } when => Word(net.Bits, i => Lut(BitOf(net.A, i), BitOf(when, 0))),
            Gate.Copy => Wires(net),
            Gate.LowBits => Word(net.Bits, i => i < net.Bits - 1 ? BitOf(net.A, i) : default),
            Gate.Add when IsInDspBlock(net) => DspBlock(net),
            Gate.Add or Gate.Subtract or Gate.Negate or Gate.Round => CarryChain(net),
            Gate.Saturate => Saturation(net),
            Gate.Multiply when net.Bits >= MinDspProductBits => DspBlock(net),
            Gate.Multiply => Word(net.Bits, i => Lut(BitOf(net.A, i), BitOf(net.B, i))),
            Gate.Macro => Macro(net),
            Gate.Port or Gate.Constant => throw new UnreachableException(
                $"A {net.Gate} is not built from a device's cells."
            ),
        };
    }

    private Bit[] Wires(Net net) => Word(net.Bits, i => BitOf(net.A, i));

    /// <summary>One bit of an operand, with its sign extended. A constant is wired in, and takes no signal.</summary>
    private Bit BitOf(Operand operand, int bit) =>
        bit < operand.Up || operand.Net is null or { Gate: Gate.Constant }
            ? default
            : _words[operand.Net][Math.Min(bit - operand.Up + operand.Down, operand.Net.Bits - 1)];

    /// <summary>Synthesis makes one flip-flop of those with the same input and the same controls.</summary>
    private Bit FlipFlop(Net register, Bit source)
    {
        if (source.IsConstant)
        {
            return default;
        }

        Bit input = source.InvertedIf(register.IsInverted);
        (Bit, int, bool) key = (input, _stepOfRegister[register], register.IsState);
        if (!_flipFlops.TryGetValue(key, out Signal? flipFlop))
        {
            flipFlop = new(Driver.FlipFlop, [input]);
            _flipFlops[key] = flipFlop;
        }

        return new(flipFlop, register.IsInverted);
    }

    /// <summary>
    /// Behind its multiplier a block has a register, which no synchronous reset can clear, and an adder, which Yosys
    /// uses for a sum that is no wider than the product.
    /// </summary>
    private bool IsInDspBlock(Net net) =>
        net switch
        {
            { Gate: Gate.Register, IsState: false } => IsUnsharedDspProduct(net.A),
            { Gate: Gate.Add, IsFlipped: false, When: null } => net.Operands.Any(term =>
                term.IsWhole && term.Bits >= net.Bits && IsUnsharedDspProduct(term)
            ),
            _ => false,
        };

    private bool IsUnsharedDspProduct(Operand operand) =>
        operand.Net is { Gate: Gate.Multiply, Bits: >= MinDspProductBits } && _logic.Uses[operand.Net].Count() == 1;

    private Bit[] DspBlock(Net net)
    {
        // The block has a register for each input too, so it reads what the last one in the logic would take.
        IEnumerable<Bit> inputs =
            from operand in net.Operands
            let isRegistered = operand.Net is { Gate: Gate.Register, IsState: false }
            from bit in Word(operand.Bits, i => BitOf(operand, i))
            select isRegistered && bit.Signal is { Driver: Driver.FlipFlop } held ? held.Inputs[0] : bit;
        Bit block = Bit.Driven(Driver.Outside, inputs);
        return Word(net.Bits, _ => Bit.Driven(Driver.Outside, block));
    }

    /// <summary>A macro counts its own cells, but for the LUT that gives each bit.</summary>
    private Bit[] Macro(Net net)
    {
        Bit inside = Bit.Driven(Driver.Outside, Wires(net));
        return Word(net.Bits, _ => Lut(inside));
    }

    private Bit[] Saturation(Net net)
    {
        IEnumerable<Bit> topBits = Word(net.A.Bits, i => BitOf(net.A, i)).Skip(net.Bits - 1);
        Bit overflows = default;
        foreach (Bit[] compared in topBits.Chunk(BitsInAComparingLut))
        {
            overflows = Lut([overflows, .. compared]);
        }

        Bit sign = BitOf(net.A, net.A.Bits - 1);
        return Word(net.Bits, i => i < net.Bits - 1 ? Lut(BitOf(net.A, i), overflows, sign) : sign);
    }

    private Bit[] CarryChain(Net net)
    {
        var bits = new Bit[net.Bits];
        int topCell = net.BitsBelowSign ?? Math.Max(net.A.Bits, net.IsSum ? net.B.Bits : 0);
        Bit condition = net.When is { } when ? BitOf(when, 0) : default;

        // A signal enters a carry chain through a cell of its own.
        Bit carry = net.Gate == Gate.Round ? Bit.Driven(Driver.Carry, BitOf(net.A.WithDroppedBit, 0)) : default;
        for (int i = 0; i < bits.Length; i++)
        {
            if (i > topCell)
            {
                // These bits repeat the sign.
                bits[i] = net.BitsBelowSign is null ? bits[topCell] : BitOf(net.A, i);
            }
            else if (net.IsSum && carry.IsConstant && BitOf(net.B, i).IsConstant)
            {
                // These low bits pass by the adder.
                bits[i] = BitOf(net.A, i);
            }
            else
            {
                Bit a = BitOf(net.A, i).InvertedIf(Polarity.TakesComplement(net, net.A));
                Bit b = BitOf(net.B, i).InvertedIf(Polarity.TakesComplement(net, net.B));
                Bit[] inputs = i == net.BitsBelowSign ? [carry] : [a, b, carry];
                bits[i] = Lut([.. inputs, condition]);
                carry = new(new Signal(Driver.Carry, [.. inputs]) { Partner = bits[i].Signal });
            }
        }

        return bits;
    }
}
