using System.Numerics;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// One clock of a serial core. One that adds does sum := floor(sum + (word Weight + bias) / 2^places), where the bias
/// has its top bit set by AddsHalf and all the others by AddsRest. That gives a product rounded down, up or to nearest.
/// </summary>
/// <param name="Weight">Zero for a clock that adds nothing.</param>
/// <param name="Slot">Which word; 0 is the input.</param>
/// <param name="Age">How many samples ago the word was written.</param>
internal sealed record Instruction(BigInteger Weight = default, int Slot = 0, int Age = 0)
{
    public bool AddsHalf { get; init; }

    public bool AddsRest { get; init; }

    /// <summary>Whether it writes the sum to the next slot, and starts a new one.</summary>
    public bool Stores { get; init; }

    public string Comment { get; init; } = "";
}

/// <summary>A datapath as sums of products of stored words, for one multiplier and one accumulator.</summary>
internal abstract class SerialProgram
{
    public abstract ValueRange Words { get; }

    public abstract ValueRange Weights { get; }

    public abstract ValueRange Sums { get; }

    /// <summary>The bits that are dropped from each product.</summary>
    public virtual int Places => 0;

    /// <summary>The input is stored times 2 to this power.</summary>
    public virtual int InputShift => 0;

    /// <summary>The bits that are dropped from the last sum. It starts at half their weight, which rounds it.</summary>
    public virtual int OutputShift => 0;

    public long Start => (1L << OutputShift) >> 1;

    /// <summary>How many words a sample writes: the input, and every sum but the last.</summary>
    public abstract int Slots { get; }

    /// <summary>How many samples' words are kept; a power of two.</summary>
    public abstract int Ages { get; }

    /// <param name="wait">Clocks from one that stores a word to the first that may read it.</param>
    public abstract ImmutableArray<Instruction> Schedule(int wait);
}

/// <summary>An FIR filter: a clock for each tap, and one for the result.</summary>
internal sealed class TapProgram(ConvolutionKernel convolution, Datapath datapath) : SerialProgram
{
    public override ValueRange Words => datapath.SampleRange;

    public override ValueRange Weights =>
        new ValueRange(convolution.Sum.Taps.Min(), convolution.Sum.Taps.Max()).Union(ValueRange.OfBits(2));

    public override ValueRange Sums => convolution.Output.Range.Union(default) + new ValueRange(0, Start);

    public override int OutputShift => datapath.Rounder is { } rounder ? (int)datapath.Nodes[rounder].Constant : 0;

    public override int Slots => 1;

    public override int Ages => 1 << Core.BitsFor(convolution.Sum.Taps.Length);

    public override ImmutableArray<Instruction> Schedule(int wait) =>
        [.. convolution.Sum.Taps.Select((tap, age) => new Instruction(tap, Age: age)), new() { Stores = true }];
}
