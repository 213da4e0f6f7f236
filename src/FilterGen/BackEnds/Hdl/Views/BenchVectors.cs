namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>The samples that a bench sends and expects, and the clocks that it should take.</summary>
internal sealed record BenchVectors(ImmutableArray<int> Inputs, ImmutableArray<int> Outputs, int Clocks);
