using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.Design.Digital;
using static FilterGen.BackEnds.Hdl.Rtl.Statement;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>The input of a submodule whose inputs each give at most one output.</summary>
/// <param name="Taking">Whether this clock brings an input.</param>
/// <param name="Gives">Whether the next input gives an output.</param>
/// <param name="Phase">The phase of that output.</param>
internal sealed record Thinner(Value Taking, Value Gives, Value Phase)
{
    /// <param name="module">Takes the hardware.</param>
    /// <param name="rate">In lowest terms, and Up is at most Down.</param>
    /// <param name="isReady">Whether an input can be taken, from whether it gives an output.</param>
    public static Thinner Build(RtlModule module, RateChange rate, Func<Value, Value> isReady)
    {
        if (!rate.Changes)
        {
            return new(module.Accept(isReady(Value.True)), Value.True, new Literal(ValueKind.Unsigned, 1, 0));
        }

        Named phase = module.Count("phase", rate.Down);
        Value gives = module.Wire("gives", rate.Up == 1 ? phase.Is(0) : !phase.IsAtLeast(rate.Up));
        Value taking = module.Accept(isReady(gives));
        module.Process(
            "count_inputs",
            Invariant(
                $"Each input takes {rate.Up} from the phase, modulo {rate.Down}. If that wraps, it gives an output."
            ),
            When(taking, Set(phase, phase - gives.Choose(phase.Like(rate.Up - rate.Down), phase.Like(rate.Up))))
        );
        return new(taking, gives, phase);
    }
}

/// <summary>The first step of a <see cref="Pipeline"/>, which starts each output that its inputs make due.</summary>
/// <param name="Taking">Whether this clock brings an input.</param>
/// <param name="Due">Whether the registers that hold the inputs stand for an output.</param>
/// <param name="Phase">Where an input gives several outputs, the phase of that one.</param>
/// <param name="NextPhase">The phase of the output that this clock's edge makes due.</param>
/// <param name="Turns">Whether to read <paramref name="NextPhase"/> at this edge.</param>
internal sealed record Pacer(Value Taking, Value Due, Value Phase, Value NextPhase, Value Turns)
{
    /// <param name="pipeline">Takes the hardware.</param>
    /// <param name="rate">In lowest terms.</param>
    public static Pacer Build(Pipeline pipeline, RateChange rate) =>
        rate.Up > rate.Down ? Spread(pipeline, rate) : Thin(pipeline, rate);

    private static Pacer Thin(Pipeline pipeline, RateChange rate)
    {
        (Value taking, Value gives, Value phase) = Thinner.Build(pipeline.Module, rate, _ => pipeline.Moves);
        Value due = pipeline.Carry("due", "Whether the last input gives an output.", taking & gives, length: 1)[1];
        return new(taking, due, phase.Like(0), phase, Turns: taking & gives);
    }

    private static Pacer Spread(Pipeline pipeline, RateChange rate)
    {
        RtlModule module = pipeline.Module;
        Named due = module.Flag("due");
        Named phase = module.Count("phase", rate.Up);
        int lastPhases = rate.Up - rate.Down;
        Value isLast = module.Wire("is_last", rate.Down == 1 ? phase.Is(lastPhases) : phase.IsAtLeast(lastPhases));
        Value stepped = phase + isLast.Choose(phase.Like(-lastPhases), phase.Like(rate.Down));
        Value next = module.Wire("next_phase", due.Choose(stepped, phase));
        Value taking = module.Accept(pipeline.Moves & (!due | isLast));
        module.Process(
            "count_outputs",
            Invariant($"Each output adds {rate.Down} to the phase, modulo {rate.Up}. ")
                + "An input gives outputs until the phase wraps.",
            When(pipeline.Moves, Set(due, taking | (due & !isLast)), Set(phase, next))
        );
        return new(taking, due, phase, next, Turns: pipeline.Moves);
    }
}
