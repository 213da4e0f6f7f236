using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.RateKernels;
using static FilterGen.BackEnds.Hdl.Rtl.Statement;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>Builds what goes around an ordinary filter's core, to change the rate and the widths.</summary>
internal sealed class RateAdapters(Place place, SingleRateKernel kernel)
{
    /// <summary>
    /// Gives the core Up times each input, and then Up - 1 zeros; nothing if it can read the input itself.
    /// </summary>
    public IEnumerable<Submodule> BuildBefore(int coreBits)
    {
        var rate = new RateChange(kernel.Rate.Up, 1);
        if (!rate.Changes && coreBits == place.InputBits)
        {
            yield break;
        }

        var pipeline = new Pipeline(new RtlModule(place.InputBits, coreBits));
        RtlModule module = pipeline.Module;
        Pacer pacer = Pacer.Build(pipeline, rate);
        Value product = module.TimesOddPart("sample", Place.SampleOf(module), rate.Up);
        Named stuffed = module.Register("stuffed", ValueKind.Signed, coreBits);
        module.Process(
            "stuff",
            rate.Changes
                ? Invariant($"The filter takes {rate.Up} times each input, and zeros in the other phases.")
                : "The filter takes each input, with room above it for its own gain.",
            When(pacer.Taking, Set(stuffed, product.ShiftUp(int.TrailingZeroCount(rate.Up), coreBits)))
                .Otherwise(When(pipeline.Moves, Set(stuffed, stuffed.Like(0))))
        );
        pipeline.Deliver(pacer.Due, stuffed, shift: 0, kernel.Input.Range * rate.Up);
        yield return Finish(pipeline, rate, "_in", "the filter's input");
    }

    /// <summary>Keeps every Down-th output of the core; nothing if the core's output can go on as it is.</summary>
    public IEnumerable<Submodule> BuildAfter(int coreBits)
    {
        var rate = new RateChange(1, kernel.Rate.Down);
        if (!rate.Changes && coreBits == place.OutputBits)
        {
            yield break;
        }

        var pipeline = new Pipeline(new RtlModule(coreBits, place.OutputBits));
        RtlModule module = pipeline.Module;
        Pacer pacer = Pacer.Build(pipeline, rate);
        Named kept = module.Register("kept", ValueKind.Signed, Math.Min(Place.BitsOf(kernel.Output.Range), coreBits));
        module.Process(
            "keep",
            "The output of the filter that is kept.",
            When(pacer.Turns, Set(kept, module.InputData.Resize(kept.Bits)))
        );
        pipeline.Deliver(pacer.Due, kept, shift: 0, kernel.Output.Range);
        yield return Finish(pipeline, rate, "_out", "the filter's output");
    }

    private RtlSubmodule Finish(Pipeline pipeline, RateChange rate, string part, string signal) =>
        new(
            place with
            {
                Part = part,
            },
            pipeline.Module,
            rate.Changes
                ? $"a register that changes the rate of {signal}, {rate}"
                : $"a register that changes the width of {signal}",
            clocks => Pipeline.ClocksPerInput(rate, clocks)
        );
}
