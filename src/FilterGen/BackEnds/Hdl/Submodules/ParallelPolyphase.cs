using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.RateKernels;
using static FilterGen.BackEnds.Hdl.Rtl.Statement;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>
/// Builds a polyphase FIR filter that takes a sample a clock at its higher rate. The inputs stand in a line of
/// registers, and a pipeline sums all the products of an output that is due. Each instance builds one module.
/// </summary>
internal sealed class ParallelPolyphase
{
    private readonly Place _place;
    private readonly PolyphaseKernel _kernel;
    private readonly RateChange _rate;
    private readonly ImmutableArray<ImmutableArray<long>> _phases;
    private readonly Pipeline _pipeline;
    private readonly Pacer _pacer;
    private readonly LogicBuilder _builder;
    private readonly List<Operand> _line = [];

    public ParallelPolyphase(Place place, PolyphaseKernel kernel)
    {
        _place = place;
        _kernel = kernel;
        _rate = kernel.Rate.Reduced;
        _phases = PhasesOf(kernel);
        _pipeline = new(place.NewModule());
        _pacer = Pacer.Build(_pipeline, _rate);
        _builder = new(place.Goal.LogicOptions with { HasEnables = true });
        BuildLine();
    }

    private RtlModule Module => _pipeline.Module;

    /// <summary>The taps of each phase that occurs, newest input first.</summary>
    public static ImmutableArray<ImmutableArray<long>> PhasesOf(PolyphaseKernel kernel) =>
        [.. kernel.Phases.Where((_, phase) => phase % kernel.Rate.CommonFactor == 0)];

    /// <summary>Each phase has its own graph of adders, and the one whose turn it is gives the output.</summary>
    public Submodule BuildWithAdders()
    {
        List<Term> sums = [];
        List<Statement> selections = [];
        foreach (
            (int phase, ImmutableArray<long> taps) in _phases.Index().Where(each => each.Item.Any(tap => tap != 0))
        )
        {
            string name = _phases.Length == 1 ? "total" : Invariant($"sum{phase}");
            Term sum = new FoldedTaps(_builder, new Convolution(taps), _line).Build(name);
            if (_phases.Length > 1)
            {
                Named isTurn = Module.Register(Invariant($"in_phase{phase}"), ValueKind.Signed, 1);
                selections.Add(Set(isTurn, Value.Join(ValueKind.Signed, _pacer.NextPhase.Is(phase))));
                Operand turn = _builder.Port(isTurn.Name, ValueRange.OfBits(1));
                Operand chosen = _builder.Add($"{name}_chosen", Gate.Copy, sum.Operand.Range, sum.Operand, when: turn);
                sum = sum with { Operand = chosen };
            }

            sums.Add(sum);
        }

        Module.Process("select_phase", "The phase of the output that is due.", When(_pacer.Turns, selections));
        return Finish(
            sums.Count == 0 ? null : VariableProducts.Tree(_builder, "total", sums),
            "shifts and adds for each tap"
        );
    }

    /// <summary>Each input in the line has a multiplier, and a table of its tap in each phase.</summary>
    public Submodule BuildWithMultipliers()
    {
        List<(Operand, Operand)> factors = [];
        List<Statement> reads = [];
        foreach ((int age, Operand word) in _line.Index())
        {
            ImmutableArray<long> taps = [.. _phases.Select(phase => phase.ElementAtOrDefault(age))];
            if (taps.Any(tap => tap != 0))
            {
                string comment = Invariant($"The tap of x{age} in each phase.");
                Memory table = Module.Table(Invariant($"taps{age}"), comment, ValueKind.Signed, taps);
                Named tap = Module.ReadPort(Invariant($"tap{age}"), table);
                reads.Add(new MemoryRead(tap, table, _pacer.NextPhase));
                factors.Add((word, _builder.Port(tap.Name, ValueRange.OfBits(tap.Bits))));
            }
        }

        Module.Process("select_phase", "The taps of the output that is due.", When(_pacer.Turns, reads));
        return Finish(
            factors.Count == 0 ? null : VariableProducts.Sum(_builder, _place.Goal.Fpga.Device, factors),
            "a multiplier for each tap of a phase"
        );
    }

    private void BuildLine()
    {
        int length = _phases.Max(taps => taps.AsSpan().LastIndexOfAnyExcept(0)) + 1;
        ValueRange range = _kernel.Input.Range.Union(new(-1, 1));
        Value newer = Place.SampleOf(Module);
        List<Statement> moves = [];
        for (int age = 0; age < length; age++)
        {
            Named word = Module.State(Invariant($"x{age}"), ValueKind.Signed, range.Bits);
            moves.Add(Set(word, newer));
            _line.Add(_builder.Port(word.Name, range));
            newer = word;
        }

        Module.Process("history", "The inputs, from the newest back.", When(_pacer.Taking, moves));
    }

    /// <param name="sum">Null if every tap is zero.</param>
    /// <param name="method">A phrase that says how it is made.</param>
    private RtlSubmodule Finish(Term? sum, string method)
    {
        if (sum is { } total)
        {
            _builder.EndBlock("products", ["The sum of products."], [_builder.ToNet("whole", total)]);
            Logic logic = _builder.Finish();
            ImmutableArray<Value> valid = _pipeline.Carry(
                "valid",
                "Which steps of the sum hold an output.",
                _pacer.Due,
                logic.Steps.Length
            );
            Named result = Module.Compute(logic, valid[..^1].Select(flag => flag & _pipeline.Moves));
            _pipeline.Deliver(valid[^1], result, _kernel.Shift, _kernel.Output.Range);
        }
        else
        {
            _pipeline.Deliver(_pacer.Due, new Literal(ValueKind.Signed, 2, 0), shift: 0, _kernel.Output.Range);
        }

        return new(_place, Module, method, clocks => Pipeline.ClocksPerInput(_rate, clocks));
    }
}
