namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>What a bench sends and expects.</summary>
/// <param name="Inputs">The samples that it sends.</param>
/// <param name="Outputs">The samples that it expects.</param>
/// <param name="Clocks">The clocks that those should take.</param>
/// <param name="JunkSamples">How many samples of junk the long delays of the arithmetic get before the reset.</param>
internal sealed record BenchVectors(
    ImmutableArray<int> Inputs,
    ImmutableArray<int> Outputs,
    int Clocks,
    int JunkSamples
);
