using FilterGen.BackEnds.Hdl.Nets;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>A core's logic in one language.</summary>
/// <param name="Blocks">The blocks, in order.</param>
/// <param name="Helpers">The functions of the language's helpers folder that the blocks call.</param>
internal sealed record LogicView(ImmutableArray<BlockView> Blocks, ImmutableArray<string> Helpers);

/// <summary>A block in one language.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Comment">Lines that say what it computes.</param>
/// <param name="Steps">Its steps, which take a clock each.</param>
/// <param name="States">The registers that a reset clears.</param>
/// <param name="Macro">Its macro; null for none.</param>
internal sealed partial record BlockView(
    string Name,
    ImmutableArray<string> Comment,
    ImmutableArray<StepView> Steps,
    ImmutableArray<NetView> States,
    MacroView? Macro
);

/// <summary>A step in one language.</summary>
/// <param name="Index">Its place in the whole pipeline.</param>
/// <param name="Values">The nets without a memory, in order of evaluation.</param>
/// <param name="Registers">The registers that it writes.</param>
internal sealed record StepView(int Index, ImmutableArray<NetView> Values, ImmutableArray<NetView> Registers);

/// <summary>A net in one language.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Type">Its type.</param>
/// <param name="Value">The expression that it takes.</param>
/// <param name="Rest">The word that stands for zero in it.</param>
/// <param name="Meaning">The value in plain terms, where the expression is obscure; otherwise null.</param>
internal sealed record NetView(string Name, string Type, string Value, string Rest, string? Meaning);
