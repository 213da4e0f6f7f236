using FilterGen.Targets;

namespace FilterGen.BackEnds.C.Checks;

/// <summary>A run that compiles the C with a harness, and runs that on the host or in an emulator.</summary>
internal sealed record CRun : ToolRun
{
    /// <summary>The files that GCC's -fstack-usage writes.</summary>
    public const string StackUsageExtension = ".su";

    public CRun(ToolRun common)
        : base(common) { }

    /// <summary>What one tick of the harness's counter stands for; null where it counts no instructions.</summary>
    public double? InstructionsPerTick { get; init; }

    /// <summary>What one tick stands for where the counter counts cycles.</summary>
    public double? CyclesPerTick { get; init; }

    /// <summary>
    /// A file that the commands make of the filter alone, with what it needs of the compiler's library, to be measured.
    /// </summary>
    public string? Object { get; init; }

    /// <summary>For a processor without files: how long a script fits its flash. It then prints its results.</summary>
    public int? ScriptBytes { get; init; }

    /// <summary>The RAM that the harness has for the states and the samples; null for no limit.</summary>
    public int? MemoryBytes { get; init; }

    public override IEnumerable<string> Outputs =>
        base.Outputs.Append($"*{StackUsageExtension}").Append(Object).OfType<string>();
}
