using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// A function of one operand, with any memory of its own, that templates write as a whole and that is not made of
/// nets. A block has one at most. It is written after the other values of its step, so only registers may read it.
/// </summary>
internal abstract class Macro
{
    /// <summary>About how many operations an HDL simulator evaluates for a sample.</summary>
    public abstract int Evaluations { get; }

    /// <summary>Whether it ends in LUTs of its own, which give either polarity for nothing.</summary>
    public virtual bool InvertsForFree => false;

    /// <summary>The size of its memory, where it drives this net.</summary>
    public abstract int StateBits(Net net);

    /// <summary>The time from its operand to this net.</summary>
    public abstract double DelayNs(Net net, Timing timing);

    public abstract Resources EstimateArea(Net net, Fpga fpga);

    /// <summary>The packed cells that it takes beside one for each bit of its net.</summary>
    public abstract int CountCells(Net net);

    /// <summary>Makes a simulator at rest, which takes each input in turn and gives its output.</summary>
    public abstract Func<long, long> Start();

    public abstract MacroView Show(Net net, MacroPlace place);
}
