using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Programs;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>Runs a serial core clock by clock. It mirrors the frame in serial.sbn and the sequencers.</summary>
internal sealed class SerialSimulator(SerialCore core) : CoreSimulator(core)
{
    private readonly SerialProgram _program = core.Program;

    // Each slot has a ring of words, which is long enough for the oldest that is read. The result has a slot too.
    private readonly Int128[][] _words =
    [
        .. Instruction.FindOldestAges(core.Instructions, core.Program.Slots + 1).Select(age => new Int128[age + 2]),
    ];

    // This holds the instruction at each step of the multiplier, from its ports to its result.
    private readonly Instruction?[] _inFlight = new Instruction?[core.Multiplier.Steps + 1];

    private bool _isRunning;
    private int _clocksSinceInput;
    private int _samples;
    private int _nextSlot;
    private Int128 _sum = core.Program.InitialSum;
    private Int128 _fraction;
    private int? _result;

    public override bool IsReady => !_isRunning && _result is null;

    public override int? Output => _result;

    protected override void Advance(int? taken, bool outputReady)
    {
        if (outputReady)
        {
            _result = null;
        }

        if (taken is { } sample)
        {
            Begin(sample);
        }
        else if (_isRunning)
        {
            RunClock();
        }
    }

    private void Begin(int sample)
    {
        _isRunning = true;
        _clocksSinceInput = 0;
        _samples++;
        Word(slot: 0, age: 0) = (Int128)sample << _program.InputShift;
        _nextSlot = 1;
    }

    private void RunClock()
    {
        _clocksSinceInput++;
        Instruction? finishing = _inFlight[^1];
        Int128 product = Nets[core.Logic.Result];
        for (int step = _inFlight.Length - 2; step >= 0; step--)
        {
            Nets.Run(step);
            _inFlight[step + 1] = _inFlight[step];
        }

        // The read comes before this clock's write, so a word that is wanted too soon is stale here too.
        Issue(core.Instructions.ElementAtOrDefault(_clocksSinceInput - _program.FetchClocks));
        if (finishing is { Stores: true })
        {
            EndSum();
        }
        else if (finishing is not null)
        {
            Accumulate(finishing, product);
        }
    }

    /// <summary>Puts an instruction's factors on the multiplier's ports; zeros if there is none.</summary>
    private void Issue(Instruction? next)
    {
        _inFlight[0] = next;
        Nets[core.Multiplier.Word] = next is null ? 0 : Word(next.Slot, next.Age);
        Nets[core.Multiplier.Weight] = next is null ? 0 : (Int128)next.Weight;
    }

    private void Accumulate(Instruction instruction, Int128 product)
    {
        Int128 half = (Int128.One << _program.FractionBits) >> 1;
        Int128 bias = (instruction.AddsHalf ? half : 0) + (instruction.AddsRest ? half - 1 : 0);
        Int128 total = product + (instruction.IsExact ? _fraction : bias);
        Int128 rounded = total >> _program.FractionBits;
        _fraction = total - (rounded << _program.FractionBits);
        _sum = LogicSimulator.Wrapped(_sum + rounded, _program.Sums.Bits);
    }

    /// <summary>Stores the sum in the next slot. The sum after the last slot is the result.</summary>
    private void EndSum()
    {
        Word(_nextSlot, age: 0) = _sum;
        if (_nextSlot < _program.Slots)
        {
            _nextSlot++;
        }
        else
        {
            _result = (int)LogicSimulator.Saturated(_sum >> _program.OutputShift, core.Chain.SampleBits);
            _isRunning = false;
        }

        _sum = _program.InitialSum;
        _fraction = 0;
    }

    private ref Int128 Word(int slot, int age)
    {
        Int128[] ring = _words[slot];
        return ref ring[(_samples + ring.Length - age) % ring.Length];
    }
}
