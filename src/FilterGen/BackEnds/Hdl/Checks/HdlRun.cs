using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.Targets;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>A run that simulates a core, synthesises it, or places and routes it.</summary>
internal sealed record HdlRun : ToolRun
{
    public HdlRun(ToolRun common)
        : base(common)
    {
        // A target file has no key for the language, so it follows from the generated file that the commands name.
        bool namesVhdl = common
            .Commands.SelectMany(command => command)
            .Any(word => word.Contains("{name}.vhd", StringComparison.Ordinal));
        Language = namesVhdl ? HdlLanguage.Vhdl : HdlLanguage.Verilog;
    }

    /// <summary>The language of the generated file that it reads.</summary>
    public HdlLanguage Language { get; }

    /// <summary>
    /// For a synthesis, which writes Yosys's statistics to cells.json: what each kind of cell counts as, by the start
    /// of its name.
    /// </summary>
    public ImmutableArray<(string Prefix, Resources Counts)> Cells { get; init; } = [];

    /// <summary>For a routing: commands that pack the core alone, without the registers on its ports.</summary>
    public ImmutableArray<ImmutableArray<string>> Pack { get; init; } = [];

    /// <summary>Whether it places and routes the core, and so checks its clock.</summary>
    public bool Routes => Bench == Bench.None && Cells.IsEmpty;

    /// <summary>Whether it counts the core's cells.</summary>
    public bool Synthesises => Bench == Bench.None && !Cells.IsEmpty;
}
