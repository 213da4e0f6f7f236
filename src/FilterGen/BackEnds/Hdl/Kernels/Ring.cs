using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Estimates;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>
/// A delay in a RAM. Each sample writes one word and reads the word after it for the next sample, so the two ports
/// never meet. A RAM is slow to read, so a register must be the only reader of the ring's net.
/// </summary>
/// <param name="length">The delay in samples, which is also the number of words.</param>
internal sealed class Ring(int length) : Macro
{
    // Synthesis would build a ring of fewer words from flip-flops, and then its counters would be wasted.
    private const int MaxRegisters = 8;

    // These are the flags and the comparison that end a lap.
    private const int ControlLuts = 6;
    private const int ControlFlipFlops = 2;

    public override int Evaluations => 4;

    /// <summary>The gates that hide old words can invert for nothing.</summary>
    public override bool InvertsForFree => true;

    private int AddressBits => Counter.BitsFor(length);

    /// <summary>
    /// Builds all of a delay but its last register, and returns what that register takes. A short delay is made of
    /// registers alone.
    /// </summary>
    /// <param name="builder">Takes the nets.</param>
    /// <param name="name">The stem of their names.</param>
    /// <param name="range">The values that the source can take.</param>
    /// <param name="source">What is delayed.</param>
    /// <param name="delay">The whole delay in samples; at least 1.</param>
    public static Operand BuildUpToLast(LogicBuilder builder, string name, ValueRange range, Operand source, int delay)
    {
        if (delay > MaxRegisters)
        {
            return builder.AddMacro($"{name}_due", range, source, new Ring(delay - 1));
        }

        Operand delayed = source;
        for (int age = 1; age < delay; age++)
        {
            delayed = builder.State(Invariant($"{name}_age{age}"), range, delayed);
        }

        return delayed;
    }

    public override int StateBits(Net net) => length * net.Bits;

    /// <summary>The route into a RAM is about as slow as a LUT.</summary>
    public override double DelayNs(Net net, Timing timing) => timing.LogicNs;

    public override Resources EstimateArea(Net net, Fpga fpga) =>
        new(
            Luts: AddressBits + ControlLuts,
            FlipFlops: (2 * AddressBits) + ControlFlipFlops,
            RamBlocks: MemoryEstimator.RingBlocks(fpga.Device, length, net.Bits)
        );

    /// <summary>One counter shares its cells with its adder, and the other has no LUTs.</summary>
    public override int CountCells(Net net) => (2 * AddressBits) + ControlLuts + ControlFlipFlops;

    public override Func<long, long> Start()
    {
        long[] words = new long[length];
        int place = 0;
        return input =>
        {
            long oldest = words[place];
            words[place] = input;
            place = (place + 1) % length;
            return oldest;
        };
    }

    public override MacroView Show(Net net, MacroPlace place) => new RingView(net, place, length);
}
