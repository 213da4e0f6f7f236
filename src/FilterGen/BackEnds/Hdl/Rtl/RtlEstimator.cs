using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Estimates;

namespace FilterGen.BackEnds.Hdl.Rtl;

/// <summary>The predicted size and speed of a module.</summary>
/// <param name="Area">What it is made of.</param>
/// <param name="Cells">What that packs into, on a device with packed cells.</param>
/// <param name="PeriodNs">The clock period that it needs.</param>
internal readonly record struct ModuleEstimate(Resources Area, double Cells, double PeriodNs)
{
    public static ModuleEstimate operator +(ModuleEstimate a, ModuleEstimate b) =>
        new(a.Area + b.Area, a.Cells + b.Cells, Math.Max(a.PeriodNs, b.PeriodNs));

    /// <summary>What it takes of a device; null without one.</summary>
    public Utilisation? On(Device? device) =>
        device is null ? null : new(device, Area, device.PacksCells ? (int)Cells : null);
}

/// <summary>Predicts what synthesis and routing make of a module, a word at a time.</summary>
internal sealed class RtlEstimator(RtlModule module, Fpga fpga)
{
    // A LUT has four inputs, so it holds about so many gates of two, or bits of a comparison.
    private const double GatesInALut = 2;
    private const double ComparedBitsInALut = 3;

    // On a device with packed cells, a carry chain also takes a cell to start or to end.
    private const double CellsAroundACarry = 1;

    private readonly Dictionary<Named, Value> _sources = module.Wires.ToDictionary();
    private readonly Dictionary<Named, Arrival> _arrivals = [];
    private readonly Timing _timing = fpga.Timing;
    private readonly Statement[] _statements = [.. module.Processes.SelectMany(process => process.All)];

    /// <summary>Every expression that is not part of another.</summary>
    private IEnumerable<Value> Roots =>
        [.. _sources.Values, .. _statements.SelectMany(ValuesOf), module.OutputValid, module.OutputData];

    public ModuleEstimate Estimate()
    {
        Value[] all = [.. Roots.SelectMany(Flatten)];
        double luts = all.Sum(LutsOf);
        double carries = CellsAroundACarry * all.Count(value => value is Operation { IsSum: true });
        var total = new ModuleEstimate(new(luts, 0), luts + carries, PeriodNs());

        var readers = all.OfType<Named>().CountBy(named => named).ToDictionary();
        foreach (IGrouping<Named, Assignment> writes in _statements.OfType<Assignment>().GroupBy(each => each.Register))
        {
            total += EstimateRegister(writes.Key, [.. writes.Select(each => each.Value)], readers);
        }

        foreach (Memory memory in module.Memories)
        {
            (Resources area, double cells) = MemoryPlacement.Estimate(memory, fpga);
            total += new ModuleEstimate(area, cells, PeriodNs: 0);
        }

        return total + EstimateArithmetic();
    }

    private static IEnumerable<Value> ValuesOf(Statement statement) =>
        statement switch
        {
            Assignment assignment => [assignment.Value],
            MemoryRead read => [read.Address],
            MemoryWrite write => [write.Address, write.Value],
            _ => [((Conditional)statement).Flag],
        };

    private static IEnumerable<Value> Flatten(Value value) => value.Operands.SelectMany(Flatten).Prepend(value);

    /// <summary>The bits of a value that are not constant.</summary>
    private static int VaryingBits(Value value) =>
        value switch
        {
            Literal => 0,
            Widened { Kind: ValueKind.Unsigned } or Joined => value.Operands.Sum(VaryingBits),
            Choice choice => Math.Max(Math.Max(VaryingBits(choice.IfSet), VaryingBits(choice.IfClear)), 1),
            _ => value.Bits,
        };

    private static int LowZeros(Value value) =>
        value is Joined && value.Operands.Last() is Literal { Number: 0 } zeros ? zeros.Bits : 0;

    /// <summary>
    /// Where one term has been shifted up, the low bits of the other pass by, unless they are subtracted.
    /// </summary>
    private double LutsOfSum(Operation sum)
    {
        bool subtracts = sum is { Operator: Operator.Subtract, B: not Literal };
        int passing = Math.Max(subtracts ? 0 : LowZeros(sum.A), LowZeros(sum.B));
        double inverters = subtracts ? fpga.Prices.InverterBit * VaryingBits(sum.B) : 0;
        return (fpga.Prices.AdderBit * (sum.Bits - passing)) + inverters;
    }

    private double LutsOf(Value value) =>
        value switch
        {
            Operation { IsSum: true } sum => LutsOfSum(sum),
            Operation { IsComparison: true } comparison => (comparison.A.Bits - 1) / ComparedBitsInALut,
            Operation => 1 / GatesInALut,
            Choice => VaryingBits(value),
            _ => 0,
        };

    /// <summary>
    /// A register has a multiplexer for each further source, where a constant needs only its synchronous reset. Its
    /// flip-flops share cells with the LUTs before them, unless something else reads those.
    /// </summary>
    private ModuleEstimate EstimateRegister(Named register, Value[] sources, Dictionary<Named, int> readers)
    {
        bool EndsInOwnLuts(Value value) =>
            value switch
            {
                Operation or Choice or Negation => true,
                Part part => EndsInOwnLuts(part.Word),
                Named named => _sources.TryGetValue(named, out Value? source)
                    && readers[named] == 1
                    && EndsInOwnLuts(source),
                _ => false,
            };

        Value[] varying = [.. sources.Where(source => source is not Literal)];
        double multiplexers = Math.Max(varying.Length - 1, 0) * register.Bits;
        double cells = multiplexers > 0 || varying.Any(EndsInOwnLuts) ? multiplexers : register.Bits;

        // An enable and a reset are joined by a LUT, which the registers of one process often share.
        double enable = register.Role == Role.State ? 1 / GatesInALut : 0;
        return new(new(multiplexers + enable, register.Bits), cells + enable, PeriodNs: 0);
    }

    private ModuleEstimate EstimateArithmetic()
    {
        if (module.Arithmetic is not { Logic: var logic })
        {
            return default;
        }

        int cells = fpga.Device is { PacksCells: true } ? CellPacking.Count(logic) : 0;
        return new LogicEstimator(logic, fpga)
            .EstimateBlocks()
            .Aggregate(new ModuleEstimate(default, cells, PeriodNs: 0), (total, block) =>
                total + new ModuleEstimate(block.Area, Cells: 0, block.PeriodNs)
            );
    }

    /// <summary>The longest path, with a further gate for an enable or a multiplexer at its end.</summary>
    private double PeriodNs()
    {
        foreach ((Named wire, Value source) in module.Wires)
        {
            _arrivals[wire] = ArrivalOf(source);
        }

        return _timing.RegisterNs + Roots.Max(root => ArrivalOf(root).Ns) + _timing.LogicNs;
    }

    /// <summary>Carries ripple through adders in series side by side, so only the longest counts.</summary>
    private Arrival ArrivalOf(Value value)
    {
        if (value is Named named)
        {
            return named.Role == Role.ReadPort ? new(_timing.RegisterNs, 0) : _arrivals.GetValueOrDefault(named);
        }

        Arrival latest = value.Operands.Select(ArrivalOf).DefaultIfEmpty().MaxBy(arrival => arrival.Ns);
        double gatesNs = value switch
        {
            Operation { IsSum: true } or Operation { IsComparison: true } => _timing.LogicNs,
            Choice { IfSet: not Literal, IfClear: not Literal } => _timing.LogicNs,
            Operation or Choice => _timing.LogicNs / GatesInALut,
            _ => 0,
        };
        double carryNs = value is Operation { IsSum: true } ? value.Bits * _timing.CarryNs : 0;
        return new(latest.GatesNs + gatesNs, Math.Max(latest.CarryNs, carryNs));
    }

    private readonly record struct Arrival(double GatesNs, double CarryNs)
    {
        public double Ns => GatesNs + CarryNs;
    }
}
