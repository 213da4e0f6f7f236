using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Nets;

namespace FilterGen.BackEnds.Hdl.Rtl;

/// <summary>Runs a module clock by clock, from just after a reset.</summary>
internal sealed class RtlSimulator : IStreamSimulator
{
    private readonly RtlModule _module;
    private readonly long[] _state;
    private readonly (Named Wire, Value Source)[] _wires;
    private readonly ImmutableArray<Statement> _statements;
    private readonly Dictionary<Memory, long[]> _memories = new(ReferenceEqualityComparer.Instance);
    private readonly LogicSimulator? _nets;
    private readonly (Net Port, Named Register)[] _ports = [];

    // All read before any is written, so the writes of an edge wait here.
    private readonly List<(long[] Words, long Index, long Value)> _writes = [];

    public RtlSimulator(RtlModule module)
    {
        _module = module;
        _state = [.. module.Values.Select(value => value.Wrap(value.Rest))];
        _wires = [.. module.Wires];
        _statements = [.. module.Processes.SelectMany(process => process.Statements)];
        foreach (Memory memory in module.Memories)
        {
            // A RAM keeps its junk through a reset, and nothing may depend on that.
            _memories[memory] = memory.IsTable ? [.. memory.Entries] : [.. Enumerable.Repeat(-1L, memory.Words)];
        }

        if (module.Arithmetic is { Logic: var logic })
        {
            var registers = module.Registers.ToDictionary(register => register.Name);
            _nets = new(logic);
            _ports = [.. logic.Ports.Where(logic.Uses.Contains).Select(port => (port, registers[port.Name]))];
        }

        Settle();
    }

    public bool IsReady => _module.InputReady.Evaluate(_state) != 0;

    public int? Output => _module.OutputValid.Evaluate(_state) != 0 ? (int)_module.OutputData.Evaluate(_state) : null;

    public void Clock(int? input, bool outputReady)
    {
        _state[_module.InputData.Index] = _module.InputData.Wrap(input ?? 0);
        _state[_module.InputValid.Index] = input is null ? 0 : 1;
        _state[_module.OutputReady.Index] = outputReady ? 1 : 0;
        Settle();
        Run(_statements);
        RunArithmetic();
        foreach ((long[] words, long index, long value) in _writes)
        {
            words[index] = value;
        }

        _writes.Clear();
        Settle();
    }

    private void Settle()
    {
        foreach ((Named wire, Value source) in _wires)
        {
            _state[wire.Index] = source.Evaluate(_state);
        }
    }

    private void Run(ImmutableArray<Statement> statements)
    {
        foreach (Statement statement in statements)
        {
            switch (statement)
            {
                case Conditional(var flag, var then, var otherwise):
                    Run(flag.Evaluate(_state) != 0 ? then : otherwise);
                    break;
                case Assignment(var register, var value):
                    _writes.Add((_state, register.Index, value.Evaluate(_state)));
                    break;
                case MemoryRead(var register, var memory, var address):
                    _writes.Add((_state, register.Index, _memories[memory][address.Evaluate(_state)]));
                    break;
                case MemoryWrite(var memory, var address, var value):
                    _writes.Add((_memories[memory], address.Evaluate(_state), value.Evaluate(_state)));
                    break;
            }
        }
    }

    private void RunArithmetic()
    {
        if (_nets is null || _module.Arithmetic is not var (logic, enables, result))
        {
            return;
        }

        foreach ((Net port, Named register) in _ports)
        {
            _nets[port] = _state[register.Index];
        }

        for (int step = enables.Length - 1; step >= 0; step--)
        {
            if (enables[step].Evaluate(_state) != 0)
            {
                _nets.Run(step);
            }
        }

        _writes.Add((_state, result.Index, unchecked((long)_nets[logic.Result])));
    }
}
