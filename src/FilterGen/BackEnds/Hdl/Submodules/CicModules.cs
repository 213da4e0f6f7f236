using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.FixedPoint.RateKernels;
using static FilterGen.BackEnds.Hdl.Rtl.Statement;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>Builds a CIC filter. Its integrators and its combs each work a clock after the one before.</summary>
internal sealed class CicModules(Place place, CicKernel kernel)
{
    // Beside a clock for each integrator and each comb, a sample takes one to be loaded, rounded and handed on.
    private const int ClocksBesideSections = 3;

    private readonly int _count = kernel.Count;
    private readonly int _bits = Place.BitsOf(kernel.SumRange);

    /// <summary>A decimator that takes a sample a clock.</summary>
    public Submodule BuildDecimator()
    {
        var pipeline = new Pipeline(place.NewModule());
        Thinner input = Thinner.Build(pipeline.Module, kernel.Rate, _ => pipeline.Moves);
        Value total = IntegrateInput(pipeline.Module, input, pipeline.Moves);
        ImmutableArray<Value> kept = CarryKept(pipeline.Module, input, 2 * _count, pipeline.Moves);
        Value result = Differentiate(pipeline, total, kept[_count..^1], _ => _bits);
        pipeline.Deliver(kept[^1], result, kernel.Shift, kernel.Output.Range);
        return Finish(pipeline, "an adder for each integrator and each comb");
    }

    /// <summary>A decimator whose combs take turns. It has at least two.</summary>
    public Submodule BuildDecimatorWithOneComb()
    {
        RtlModule module = place.NewModule();
        Named busy = module.Flag("busy", "from an input that gives an output, until that output's beat");
        Thinner input = Thinner.Build(module, kernel.Rate, gives => !(gives & busy));
        Value total = IntegrateInput(module, input, moves: Value.True);
        Value loads = CarryKept(module, input, _count, moves: Value.True)[^1];
        (Value difference, Value isCombed) = DifferentiateInTurn(module, total, loads);

        Value rounded = Idioms.Round(difference, kernel.Shift, Place.BitsOf(kernel.Output.Range));
        Named result = module.Register("result", ValueKind.Signed, module.OutputBits);
        Named done = module.Flag("done");
        module.Process(
            "handshake",
            "The result is rounded, and waits for its beat.",
            When(isCombed, Set(result, module.Saturate(module.Wire("rounded", rounded)))),
            Set(done, isCombed | (done & !module.OutputReady)),
            Set(busy, (input.Taking & input.Gives) | (busy & !(done & module.OutputReady)))
        );
        module.Offer(done, result);
        return new RtlSubmodule(place, module, "an adder for each integrator, and one for all the combs", clocks =>
            Math.Max(Math.Max(clocks, (2 * _count) + ClocksBesideSections) / kernel.Factor, 1)
        );
    }

    /// <summary>The last comb, the stuffing of zeros and the first integrator together only hold a sample.</summary>
    public Submodule BuildInterpolator()
    {
        var pipeline = new Pipeline(place.NewModule());
        RtlModule module = pipeline.Module;
        Pacer pacer = Pacer.Build(pipeline, kernel.Rate);
        Value sample = Place.SampleOf(module);
        Named held = module.Register("held", ValueKind.Signed, sample.Bits);
        module.Process(
            "hold",
            "To hold a value for every phase does the work of one comb, the stuffed zeros and one integrator.",
            When(pacer.Taking, Set(held, sample))
        );

        int others = _count - 1;
        ImmutableArray<Value> fresh = pipeline.Carry("fresh", "Which combs have a new input.", pacer.Taking, others);
        ImmutableArray<Value> valid = pipeline.Carry("valid", "Which steps hold an output.", pacer.Due, 2 * others);

        // A comb at most doubles the range, and each integrator puts R / 2 times as much in its place.
        int BitsAfter(double gainBits) => Math.Min(sample.Bits + (int)Math.Ceiling(gainBits), _bits);
        Value difference = Differentiate(pipeline, held, fresh[1..], comb => BitsAfter(comb + 1));
        Value total = Integrate(module, difference, [.. valid[others..^1].Select(flag => flag & pipeline.Moves)], k =>
            BitsAfter(others + ((k + 1) * (Math.Log2(kernel.Factor) - 1)))
        );
        pipeline.Deliver(valid[^1], total, kernel.Shift, kernel.Output.Range);
        return Finish(pipeline, "an adder for each comb and each integrator but one");
    }

    private static ImmutableArray<Value> CarryKept(RtlModule module, Thinner input, int length, Value moves) =>
        module.DelayFlag("kept", "Which steps hold a sample that is kept.", input.Taking & input.Gives, length, moves);

    private static Value Integrate(RtlModule module, Value input, ImmutableArray<Value> enables, Func<int, int> bitsOf)
    {
        List<Statement> statements = [];
        foreach ((int k, Value enable) in enables.Index())
        {
            Named total = module.State(Invariant($"total{k + 1}"), ValueKind.Signed, bitsOf(k));
            statements.Add(When(enable, Set(total, total + input.Resize(total.Bits))));
            input = total;
        }

        module.Process("integrators", "The integrators.", statements);
        return input;
    }

    private static Value Differentiate(
        Pipeline pipeline,
        Value input,
        ImmutableArray<Value> flags,
        Func<int, int> bitsOf
    )
    {
        List<Statement> statements = [];
        foreach ((int k, Value flag) in flags.Index())
        {
            Named past = pipeline.Module.State(Invariant($"past{k + 1}"), ValueKind.Signed, input.Bits);
            Named difference = pipeline.Module.Register(Invariant($"difference{k + 1}"), ValueKind.Signed, bitsOf(k));
            Value change = input.Resize(difference.Bits) - past.Resize(difference.Bits);
            statements.Add(pipeline.At(flag, Set(difference, change), Set(past, input)));
            input = difference;
        }

        pipeline.Module.Process("combs", "The combs.", statements);
        return input;
    }

    private Value IntegrateInput(RtlModule module, Thinner input, Value moves)
    {
        ImmutableArray<Value> valid = module.DelayFlag(
            "valid",
            "Which integrators have a new total.",
            input.Taking,
            _count - 1,
            moves
        );
        ImmutableArray<Value> enables = [input.Taking, .. valid[1..].Select(flag => flag & moves)];
        return Integrate(module, Place.SampleOf(module), enables, _ => _bits);
    }

    /// <summary>Returns the last comb's output, and the flag of the one clock in which that is new.</summary>
    private (Value Difference, Value IsNew) DifferentiateInTurn(RtlModule module, Value total, Value loads)
    {
        Memory pasts = module.Ram("pasts", "The last input of each comb.", _bits, _count);
        Named past = module.ReadPort("past", pasts);
        Named difference = module.Register("difference", ValueKind.Signed, _bits);
        Named comb = module.Count("comb", _count, "whose turn it is");
        Named combing = module.Flag("combing");
        Named combed = module.Flag("combed");
        Named primed = module.Flag("primed", "whether the memory has been written since the reset");
        Value isLast = module.Wire("is_last", comb.Is(_count - 1));
        Value next = module.Wire("next_comb", isLast.Choose(comb.Like(0), comb + 1));
        module.Process(
            "remember",
            "Each comb stores its input, and fetches the last input of the next.",
            When(combing, new MemoryWrite(pasts, comb, difference), new MemoryRead(past, pasts, next))
        );
        module.Process(
            "combs",
            "The combs take a clock each. A RAM has no reset, so for the first output they subtract nothing.",
            When(loads, Set(difference, total)).Otherwise(When(combing & primed, Set(difference, difference - past))),
            When(combing, Set(comb, next)),
            Set(combing, loads | (combing & !isLast)),
            Set(combed, combing & isLast),
            Set(primed, primed | combed)
        );
        return (difference, combed);
    }

    private RtlSubmodule Finish(Pipeline pipeline, string method) =>
        new(place, pipeline.Module, method, clocks => Pipeline.ClocksPerInput(kernel.Rate, clocks));
}
