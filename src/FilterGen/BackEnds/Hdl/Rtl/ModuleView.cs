using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Views;
using FilterGen.Emit;

namespace FilterGen.BackEnds.Hdl.Rtl;

/// <summary>A register or a wire in one language.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Type">Its type.</param>
/// <param name="Value">A wire's expression, or a register's value at power-up.</param>
/// <param name="Comment">Null for none.</param>
/// <param name="IsReadPort">Whether it is the read register of a memory.</param>
internal sealed record SignalView(string Name, string Type, string Value, string? Comment, bool IsReadPort);

/// <summary>A RAM or a table in one language.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Comment">Lines that say what it holds.</param>
/// <param name="Type">The type of a word.</param>
/// <param name="Last">The highest address.</param>
/// <param name="Rows">A table's constants, a line at a time; none for a RAM.</param>
/// <param name="Least">The lowest value that a word can hold.</param>
/// <param name="Most">The highest value that a word can hold.</param>
/// <param name="IsInBlocks">Whether synthesis is told to put it in RAM blocks.</param>
internal sealed record MemoryView(
    string Name,
    ImmutableArray<string> Comment,
    string Type,
    int Last,
    ImmutableArray<string> Rows,
    long Least,
    long Most,
    bool IsInBlocks
);

/// <summary>A process in one language, with its comment and its statements a line at a time.</summary>
internal sealed record ProcessView(string Name, ImmutableArray<string> Comment, ImmutableArray<string> Lines);

/// <summary>What the templates show of a <see cref="RtlModule"/>, in one language.</summary>
internal sealed class ModuleView
{
    public ModuleView(string name, IEnumerable<string> comment, RtlModule module, Fpga fpga, HdlLanguage language)
    {
        bool isVhdl = language == HdlLanguage.Vhdl;
        RtlSyntax syntax = isVhdl ? new VhdlRtl() : new VerilogRtl();
        SignalView Show(Named named, string value) =>
            new(named.Name, syntax.TypeOf(named.Kind, named.Bits), value, named.Comment, named.Role == Role.ReadPort);

        Name = name;
        Comment = [.. comment.SelectMany(Commentary.Wrapped)];
        InputTop = module.InputData.Bits - 1;
        OutputTop = module.OutputBits - 1;
        Registers = [.. module.Registers.Select(each => Show(each, syntax.Assigned(each.Like(each.Rest))))];
        Wires = [.. module.Wires.Select(each => Show(each.Wire, syntax.Driving(each.Source)))];
        Memories = [.. module.Memories.Select(memory => ShowMemory(memory, syntax, fpga))];
        Processes = [.. module.Processes.Select(process => ShowProcess(process, syntax))];
        InputReady = syntax.AsPort(module.InputReady & !module.Reset);
        OutputValid = syntax.AsPort(module.OutputValid);
        OutputData = syntax.AsPort(module.OutputData);
        if (module.Arithmetic is var (logic, enables, _))
        {
            (Blocks, Helpers) = isVhdl ? VhdlSyntax.Write(logic) : VerilogSyntax.Write(logic);
            Enables = [.. enables.Select(flag => flag == Value.True ? null : syntax.Write(flag))];
        }

        Helpers = [.. Helpers, .. syntax.Helpers];
    }

    public string Name { get; }

    public ImmutableArray<string> Comment { get; }

    public int InputTop { get; }

    public int OutputTop { get; }

    /// <summary>The functions of the language's helpers folder that it calls.</summary>
    public ImmutableArray<string> Helpers { get; } = [];

    public ImmutableArray<SignalView> Registers { get; }

    public ImmutableArray<SignalView> Wires { get; }

    public ImmutableArray<MemoryView> Memories { get; }

    public ImmutableArray<ProcessView> Processes { get; }

    /// <summary>The blocks of its pipeline of arithmetic.</summary>
    public ImmutableArray<BlockView> Blocks { get; } = [];

    /// <summary>For each step of that pipeline, the condition on which it moves; null if it always does.</summary>
    public ImmutableArray<string?> Enables { get; } = [];

    public string InputReady { get; }

    public string OutputValid { get; }

    public string OutputData { get; }

    private static ProcessView ShowProcess(ClockedProcess process, RtlSyntax syntax) =>
        new(process.Name, [.. Commentary.Wrapped(process.Comment)], [.. syntax.Lines(process.Statements)]);

    private static MemoryView ShowMemory(Memory memory, RtlSyntax syntax, Fpga fpga)
    {
        long least = memory.Kind == ValueKind.Signed ? -1L << (memory.Bits - 1) : 0;
        return new(
            memory.Name,
            [.. Commentary.Wrapped(memory.Comment)],
            syntax.TypeOf(memory.Kind, memory.Bits),
            memory.Words - 1,
            syntax.Rows(memory),
            least,
            Most: least + (1L << memory.Bits) - 1,
            MemoryPlacement.IsSentToBlocks(memory, fpga)
        );
    }
}
