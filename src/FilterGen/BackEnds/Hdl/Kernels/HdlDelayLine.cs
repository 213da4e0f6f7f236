using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Estimates;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>A delay line as an input stage: a ring of samples that fits a block RAM.</summary>
internal sealed class HdlDelayLine(DelayKernel kernel) : HdlKernel
{
    public override string MemoryAdvice => "a shorter delay";

    public override InputStageView InputStage => new DelayLineView(Length);

    public override int HeldSamples => Length;

    public override int HeldBits => kernel.StateBits;

    public override IEnumerable<Stimulus> FinalStimuli => [new("emptying the delay line", [.. new int[Length]])];

    private int Length => kernel.Delay;

    /// <summary>The area of the ring, its counter, and the gates that hide what a reset left in it.</summary>
    public override Resources EstimateInputArea(Device? device)
    {
        int sampleBits = kernel.Input.Range.Bits;
        int counterBits = Counter.BitsFor(Length);
        var control = new Resources(Luts: (2 * sampleBits) + (2 * counterBits), FlipFlops: sampleBits + counterBits);
        return MemoryEstimator.Memory(device, Length, sampleBits) + control;
    }

    public override Func<int, int> StartInputStage()
    {
        var line = new DelayLine<int>(Length + 1);
        return sample => line.Push(sample)[^1];
    }
}
