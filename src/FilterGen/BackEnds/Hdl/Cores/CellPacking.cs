using System.Numerics;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// Counts the cells that logic packs into on a device such as the iCE40. A cell has a LUT, a carry and a flip-flop,
/// but only one output, so a flip-flop shares a cell only with a LUT that drives nothing else. That differs from bit
/// to bit of one word, so each bit is followed from the result back to the ports.
/// </summary>
internal sealed class CellPacking
{
    // A LUT joins three more bits into a comparison.
    private const int BitsInAComparingLut = 3;

    // Yosys builds a narrower product from LUTs.
    private const int MinDspProductBits = 11;

    private readonly Dictionary<Net, Bit[]> _words = [];
    private readonly Dictionary<(Bit Input, int Step, bool IsState), Signal> _flipFlops = [];
    private readonly Logic _logic;

    private CellPacking(Logic logic) => _logic = logic;

    private enum Driver
    {
        /// <summary>The frame, or a DSP block.</summary>
        Outside,
        Lut,
        Carry,
        FlipFlop,
    }

    /// <summary>Without the registers of the ports, which belong to the core's frame.</summary>
    /// <param name="logic">What to count.</param>
    /// <param name="tables">For a port that is read from a table, the values that it can take.</param>
    public static int Count(Logic logic, params IEnumerable<(Net Port, BigInteger[] Values)> tables) =>
        new CellPacking(logic).Run(tables.ToDictionary());

    /// <summary>A bit of every value, as text to compare; null where it is always zero.</summary>
    public static string? Column(BigInteger[] values, int bit)
    {
        string column = string.Concat(values.Select(value => (value >> bit).IsEven ? '0' : '1'));
        return column.Contains('1') ? column : null;
    }

    /// <summary>Synthesis merges the columns of a table that are alike, and drops those that are zero.</summary>
    private static Bit[] TableWord(int bits, BigInteger[] values)
    {
        Dictionary<string, Bit> columns = [];
        var word = new Bit[bits];
        for (int i = 0; i < bits; i++)
        {
            if (Column(values, i) is { } column)
            {
                columns.TryAdd(column, Driven(Driver.Outside));
                word[i] = columns[column];
            }
        }

        return word;
    }

    private static Bit[] Word(int bits, Func<int, Bit> bit) => [.. Enumerable.Range(0, bits).Select(bit)];

    private static Bit Driven(Driver driver, params IEnumerable<Bit> inputs) => new(new(driver, [.. inputs]));

    /// <summary>The signals that the result depends on, each with its readers counted.</summary>
    private static HashSet<Signal> Trace(Bit[] result)
    {
        HashSet<Signal> live = [];
        var open = new Stack<Bit>(result);
        while (open.TryPop(out Bit bit))
        {
            if (bit.Signal is not { } signal)
            {
                continue;
            }

            signal.Readers[bit.IsInverted ? 1 : 0]++;
            if (live.Add(signal))
            {
                signal.Inputs.ForEach(open.Push);
            }
        }

        return live;
    }

    private static int CellsOf(Signal signal, HashSet<Signal> live)
    {
        int inverter = signal.NeedsInverter ? 1 : 0;
        return inverter
            + signal.Driver switch
            {
                Driver.Lut => 1,
                Driver.Carry => signal.Partner is { } lut && live.Contains(lut) ? 0 : 1,
                Driver.FlipFlop => signal.Inputs[0].HasLutToItself ? 0 : 1,
                _ => 0,
            };
    }

    private int Run(Dictionary<Net, BigInteger[]> tables)
    {
        foreach (Net port in _logic.Ports)
        {
            _words[port] = tables.TryGetValue(port, out BigInteger[]? values)
                ? TableWord(port.Bits, values)
                : Word(port.Bits, _ => Driven(Driver.Outside));
        }

        // A loop reads its state before the logic that drives it, so those flip-flops are joined up last.
        Net[] fedBack = [.. _logic.Nets.Where(net => net.IsState && net.A.Net.Id >= net.Id)];
        foreach (Net state in fedBack)
        {
            _words[state] = Word(state.Bits, _ => Driven(Driver.FlipFlop).InvertedIf(state.IsInverted));
        }

        Dictionary<Net, int> steps = _logic
            .Steps.SelectMany((step, index) => step.Registers.Select(net => (net, index)))
            .ToDictionary();
        foreach (Net net in _logic.Nets)
        {
            Build(net, steps);
        }

        foreach (Net state in fedBack)
        {
            for (int i = 0; i < state.Bits; i++)
            {
                _words[state][i].Signal!.Inputs.Add(At(state.A, i).InvertedIf(state.IsInverted));
            }
        }

        HashSet<Signal> live = Trace(_words[_logic.Result]);
        return live.Sum(signal => CellsOf(signal, live));
    }

    private void Build(Net net, Dictionary<Net, int> steps)
    {
        if (_words.ContainsKey(net) || net.Gate == Gate.Constant)
        {
            return;
        }

        foreach (Operand operand in net.Operands)
        {
            Build(operand.Net, steps);
        }

        _words[net] = net.Gate switch
        {
            _ when net.When is { } never && At(never, 0).Signal is null => Word(net.Bits, i =>
                net.IsSum ? At(net.A, i) : default
            ),
            Gate.Register when IsInDspBlock(net) => Word(net.Bits, i => At(net.A, i)),
            Gate.Add when IsInDspBlock(net) => DspBlock(net),
            Gate.Register => Word(net.Bits, i => FlipFlop(net, At(net.A, i), steps[net])),
            Gate.Copy when net.When is { } when => Word(net.Bits, i => Driven(Driver.Lut, At(net.A, i), At(when, 0))),
            Gate.Copy => Word(net.Bits, i => At(net.A, i)),
            Gate.LowBits => Word(net.Bits, i => i < net.Bits - 1 ? At(net.A, i) : default),
            Gate.Add or Gate.Subtract or Gate.Negate or Gate.Round => Adder(net),
            Gate.Saturate => Saturation(net),
            Gate.Multiply when net.Bits < MinDspProductBits => Word(net.Bits, i =>
                Driven(Driver.Lut, At(net.A, i), At(net.B, i))
            ),
            Gate.Multiply => DspBlock(net),
            Gate.Port or Gate.Constant or Gate.Convolve => throw new InvalidOperationException(
                $"a {net.Gate} is not built from a device's cells"
            ),
            _ => throw new InvalidOperationException($"{net.Gate} is no gate"),
        };
    }

    /// <summary>A constant is wired in, and takes no signal.</summary>
    private Bit At(Operand operand, int bit) =>
        bit < operand.Up || operand.Net is null or { Gate: Gate.Constant }
            ? default
            : _words[operand.Net][Math.Min(bit - operand.Up + operand.Down, operand.Net.Bits - 1)];

    /// <summary>Synthesis makes one flip-flop of those with the same input and the same controls.</summary>
    private Bit FlipFlop(Net register, Bit source, int step)
    {
        if (source.Signal is null)
        {
            return default;
        }

        Bit input = source.InvertedIf(register.IsInverted);
        if (!_flipFlops.TryGetValue((input, step, register.IsState), out Signal? flipFlop))
        {
            flipFlop = new(Driver.FlipFlop, [input]);
            _flipFlops[(input, step, register.IsState)] = flipFlop;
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
            { Gate: Gate.Register, IsState: false } => IsOwnProduct(net.A),
            { Gate: Gate.Add, IsFlipped: false, When: null } => net.Operands.Any(term =>
                term.IsWhole && term.Bits >= net.Bits && IsOwnProduct(term)
            ),
            _ => false,
        };

    private bool IsOwnProduct(Operand operand) =>
        operand.Net is { Gate: Gate.Multiply, Bits: >= MinDspProductBits } && _logic.Uses[operand.Net].Count() == 1;

    private Bit[] DspBlock(Net net)
    {
        // The block has a register for each input too, so it reads what the last one in the logic would take.
        Bit[] inputs =
        [
            .. from operand in net.Operands
            let isRegistered = operand.Net is { Gate: Gate.Register, IsState: false }
            from bit in Word(operand.Bits, i => At(operand, i))
            select isRegistered && bit.Signal is { Driver: Driver.FlipFlop } held ? held.Inputs[0] : bit,
        ];
        Bit block = Driven(Driver.Outside, inputs);
        return Word(net.Bits, _ => Driven(Driver.Outside, block));
    }

    private Bit[] Saturation(Net net)
    {
        IEnumerable<Bit> excess = Word(net.A.Bits, i => At(net.A, i)).Skip(net.Bits - 1);
        Bit overflows = excess
            .Chunk(BitsInAComparingLut)
            .Aggregate(default(Bit), (earlier, bits) => Driven(Driver.Lut, [earlier, .. bits]));
        Bit sign = At(net.A, net.A.Bits - 1);
        return Word(net.Bits, i => i < net.Bits - 1 ? Driven(Driver.Lut, At(net.A, i), overflows, sign) : sign);
    }

    private Bit[] Adder(Net net)
    {
        var bits = new Bit[net.Bits];
        int top = net.BitsBelowSign ?? Math.Max(net.A.Bits, net.IsSum ? net.B.Bits : 0);
        Bit condition = net.When is { } when ? At(when, 0) : default;

        // A signal enters a carry chain through a cell of its own.
        Operand dropped = net.A with { Down = net.A.Down - 1 };
        Bit carry = net.Gate == Gate.Round ? Driven(Driver.Carry, At(dropped, 0)) : default;
        for (int i = 0; i < bits.Length; i++)
        {
            if (i > top)
            {
                bits[i] = net.BitsBelowSign is null ? bits[top] : At(net.A, i);
            }
            else if (net.IsSum && carry.Signal is null && At(net.B, i).Signal is null)
            {
                bits[i] = At(net.A, i);
            }
            else
            {
                Bit a = At(net.A, i).InvertedIf(Polarity.TakesComplement(net, net.A));
                Bit b = At(net.B, i).InvertedIf(Polarity.TakesComplement(net, net.B));
                Bit[] inputs = i == net.BitsBelowSign ? [carry] : [a, b, carry];
                bits[i] = Driven(Driver.Lut, [.. inputs, condition]);
                carry = new(new(Driver.Carry, [.. inputs]) { Partner = bits[i].Signal });
            }
        }

        return bits;
    }

    /// <summary>A signal or its complement; a constant where there is no signal.</summary>
    private readonly record struct Bit(Signal? Signal, bool IsInverted = false)
    {
        /// <summary>Whether a LUT gives it to one reader, and to nothing else.</summary>
        public bool HasLutToItself =>
            Signal switch
            {
                null => false,
                { NeedsInverter: true } => IsInverted && Signal.Readers[1] == 1,
                _ => Signal.Driver == Driver.Lut && Signal.Readers.Sum() == 1,
            };

        public Bit InvertedIf(bool inverts) => this with { IsInverted = IsInverted ^ inverts };
    }

    private sealed class Signal(Driver driver, List<Bit> inputs)
    {
        public Driver Driver => driver;

        public List<Bit> Inputs => inputs;

        /// <summary>For a carry, the LUT with the same inputs, whose cell it can share.</summary>
        public Signal? Partner { get; init; }

        /// <summary>How many read it as it is, and how many read its complement.</summary>
        public int[] Readers { get; } = new int[2];

        /// <summary>A LUT can give either for nothing, but not both.</summary>
        public bool NeedsInverter => Readers[1] > 0 && (driver != Driver.Lut || Readers[0] > 0);
    }
}
