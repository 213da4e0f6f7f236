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
    }

    private RtlModule Module => _pipeline.Module;

    /// <summary>The taps of each phase that occurs, newest input first.</summary>
    public static ImmutableArray<ImmutableArray<long>> PhasesOf(PolyphaseKernel kernel) =>
        [.. kernel.Phases.Where((_, phase) => phase % kernel.Rate.CommonFactor == 0)];

    /// <summary>Each phase has its own graph of adders, and the one whose turn it is gives the output.</summary>
    public Submodule BuildWithAdders()
    {
        BuildLine(_phases);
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
    public Submodule BuildWithMultipliers() =>
        Finish(Multiply(_phases, _pacer.Turns), "a multiplier for each tap of a phase");

    /// <summary>
    /// A decimator spreads an output's products over its Down inputs. The input that comes r before the last of them
    /// brings the taps r, r + Down, r + 2 Down and so on, and those always meet every Down-th register of the line.
    /// </summary>
    public Submodule BuildWithAccumulator()
    {
        ImmutableArray<long> taps = _phases[0];
        ImmutableArray<long> RowOf(int r) =>
            [.. taps.Select((_, age) => age % _rate.Down == 0 ? taps.ElementAtOrDefault(age + r) : 0)];

        Term products = Multiply([.. Enumerable.Range(0, _rate.Down).Select(RowOf)], _pacer.Taking)!.Value;
        Value isNew = _pipeline.Carry("taken", "Whether the line has a new input.", _pacer.Taking, length: 1)[1];
        (Named part, ImmutableArray<Value> valid) = Compute(products, isNew);
        ImmutableArray<Value> last = _pipeline.Carry(
            "last",
            "Which steps hold an output's last part.",
            _pacer.Due,
            valid.Length
        );

        Named sum = Module.State("sum", ValueKind.Signed, Place.BitsOf(_kernel.SumRange));
        Named isWhole = Module.Flag("is_whole");
        Value next = Module.Wire("so_far", isWhole.Choose(sum.Like(0), sum)) + part.Resize(sum.Bits);
        Module.Process(
            "accumulator",
            "The parts of an output are added up.",
            _pipeline.At(valid[^1], Set(sum, next), Set(isWhole, last[^2]))
        );
        _pipeline.Deliver(last[^1], sum, _kernel.Shift, _kernel.Output.Range);
        return ToSubmodule(Invariant($"a multiplier for every {_rate.Down} taps"));
    }

    /// <summary>Returns the line times the row of taps that the phase picks; null if every tap is zero.</summary>
    private Term? Multiply(ImmutableArray<ImmutableArray<long>> rows, Value turns)
    {
        BuildLine(rows);
        List<(Operand, Operand)> factors = [];
        List<Statement> reads = [];
        foreach ((int age, Operand word) in _line.Index())
        {
            ImmutableArray<long> taps = [.. rows.Select(row => row.ElementAtOrDefault(age))];
            if (taps.Any(tap => tap != 0))
            {
                string comment = Invariant($"The tap of x{age} in each phase.");
                Memory table = Module.Table(Invariant($"taps{age}"), comment, ValueKind.Signed, taps);
                Named tap = Module.ReadPort(Invariant($"tap{age}"), table);
                reads.Add(new MemoryRead(tap, table, _pacer.NextPhase));
                factors.Add((word, _builder.Port(tap.Name, ValueRange.OfBits(tap.Bits))));
            }
        }

        Module.Process("select_phase", "The taps of the phase.", When(turns, reads));
        return factors.Count == 0 ? null : VariableProducts.Sum(_builder, _place.Goal.Fpga.Device, factors);
    }

    /// <summary>Builds the line as far as the last tap that is not zero.</summary>
    private void BuildLine(ImmutableArray<ImmutableArray<long>> rows)
    {
        int length = rows.Max(taps => taps.AsSpan().LastIndexOfAnyExcept(0)) + 1;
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
            (Named result, ImmutableArray<Value> valid) = Compute(total, _pacer.Due);
            _pipeline.Deliver(valid[^1], result, _kernel.Shift, _kernel.Output.Range);
        }
        else
        {
            _pipeline.Deliver(_pacer.Due, new Literal(ValueKind.Signed, 2, 0), shift: 0, _kernel.Output.Range);
        }

        return ToSubmodule(method);
    }

    /// <summary>Returns a sum's last register, and the flags of its steps, that register's last.</summary>
    private (Named Result, ImmutableArray<Value> Valid) Compute(Term sum, Value starts)
    {
        _builder.EndBlock("products", ["The sum of products."], [_builder.ToNet("whole", sum)]);
        Logic logic = _builder.Finish();
        ImmutableArray<Value> valid = _pipeline.Carry("valid", "Which steps hold a sum.", starts, logic.Steps.Length);
        return (Module.Compute(logic, valid[..^1].Select(flag => flag & _pipeline.Moves)), valid);
    }

    private RtlSubmodule ToSubmodule(string method) =>
        new(_place, Module, method, clocks => Pipeline.ClocksPerInput(_rate, clocks));
}
