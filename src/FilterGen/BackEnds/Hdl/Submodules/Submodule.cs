using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.IO.Files;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>
/// One of the modules in series that make up a core with changes of rate. Each has the ports of a whole core, and none
/// of its outputs depends on an input of the same clock.
/// </summary>
internal abstract class Submodule
{
    /// <summary>The end of its name, such as "step2".</summary>
    public abstract string Suffix { get; }

    /// <summary>A phrase that says how it works.</summary>
    public abstract string Method { get; }

    public abstract int OutputBits { get; }

    public abstract ModuleEstimate Estimate { get; }

    /// <summary>What a search goes by. It takes no more than some milliseconds.</summary>
    public virtual ModuleEstimate RoughEstimate => Estimate;

    /// <summary>Whether it takes its products in turn through a multiplier.</summary>
    public abstract bool SharesMultiplier { get; }

    /// <summary>About how many operations an HDL simulator evaluates in a clock.</summary>
    public abstract double EvaluationsPerClock { get; }

    /// <summary>
    /// The clocks that it needs for each input, if what follows needs so many for each of its outputs.
    /// </summary>
    public abstract double ClocksPerInput(double clocksPerOutput);

    public abstract IStreamSimulator Start();

    /// <summary>Its source text.</summary>
    public abstract string Write(string name, HdlLanguage language, ResourceFolder templates);
}
