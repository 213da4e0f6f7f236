using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>
/// A filter as sums of products of stored words, for one multiplier and one accumulator. Each kind of program has a
/// sequencer of its own in the templates, which this class also describes.
/// </summary>
internal abstract class SerialProgram(Datapath graph)
{
    // An instruction has these flags above its word's number: add, previous, half, rest and store.
    private const int FlagBits = 5;

    /// <summary>The range of the stored words.</summary>
    public abstract ValueRange Words { get; }

    public abstract ValueRange Weights { get; }

    /// <summary>The range of the accumulator.</summary>
    public abstract ValueRange Sums { get; }

    /// <summary>The bits that are dropped from each product.</summary>
    public virtual int FractionBits => 0;

    /// <summary>The input is stored times 2 to this power.</summary>
    public virtual int InputShift => 0;

    /// <summary>The bits that are dropped from the last sum.</summary>
    public virtual int OutputShift => 0;

    /// <summary>Each sum starts at half the weight of the output's lowest bit, which rounds it.</summary>
    public long InitialSum => (1L << OutputShift) >> 1;

    /// <summary>How many words a sample writes: the input, and every sum but the last.</summary>
    public abstract int Slots { get; }

    /// <summary>The clocks to fetch an instruction and to read its word.</summary>
    public virtual int FetchClocks => 2;

    /// <summary>The size of the memory of words.</summary>
    public abstract int MemoryWords { get; }

    /// <summary>The width of an address in that memory.</summary>
    public int AddressBits => Counter.BitsFor(MemoryWords);

    /// <summary>How many samples a bench must send to go round that memory, beyond its usual inputs.</summary>
    public virtual int LapSamples => 0;

    /// <summary>The width of an address within one bank, where the sequencer divides that memory.</summary>
    public virtual int BankAddressBits => AddressBits;

    /// <summary>The name of the sequencer's template in each language's folder.</summary>
    public abstract string SequencerTemplate { get; }

    /// <summary>Whether the frame declares a table with an instruction for each clock.</summary>
    public abstract bool HasInstructionTable { get; }

    /// <summary>The width of an entry of that table. The weights have a table of their own.</summary>
    public int InstructionBits => FlagBits + Counter.BitsFor(Slots);

    /// <summary>The number of operations in each stage of the filter.</summary>
    public virtual IEnumerable<int> StageSizes => graph.Stages.Select(stage => stage.Nodes.Length);

    /// <inheritdoc cref="Datapath.Widths"/>
    public SampleWidths Widths => graph.Widths;

    protected Datapath Graph => graph;

    /// <summary>Puts the instructions in order, one for each clock.</summary>
    /// <param name="storeToRead">The clocks from one that stores a word to the first that may read it.</param>
    public abstract ImmutableArray<Instruction> Schedule(int storeToRead);

    /// <summary>The tables that the sequencer declares itself.</summary>
    public virtual IEnumerable<ConstantTable> ListOwnTables(ImmutableArray<Instruction> instructions) => [];

    /// <summary>
    /// What the templates see as <c>serial.sequencer</c>. A sequencer that has this declares its own memory and lists
    /// its own program.
    /// </summary>
    public virtual object? ShowSequencer(ImmutableArray<Instruction> instructions) => null;

    /// <summary>The area that this sequencer has beyond what all have, without its tables.</summary>
    public abstract Resources EstimateSequencerArea(SerialMultiplier multiplier);

    /// <summary>The packed cells that this sequencer has beyond what all have, without its tables.</summary>
    /// <param name="multiplier">What it feeds.</param>
    /// <param name="weightColumns">How many bits of a weight are distinct signals.</param>
    public abstract int CountSequencerCells(SerialMultiplier multiplier, int weightColumns);
}
