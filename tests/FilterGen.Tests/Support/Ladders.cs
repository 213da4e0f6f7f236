using System.Runtime.CompilerServices;
using FilterGen.Circuits.Ladders;

namespace FilterGen.Tests.Support;

/// <summary>A ladder's analysis as a property, run once, to keep the tests short.</summary>
internal static class Ladders
{
    private static readonly ConditionalWeakTable<LadderCircuit, LadderAnalysis> Analyses = [];

    extension(LadderCircuit circuit)
    {
        public LadderAnalysis Analysis => Analyses.GetValue(circuit, LadderAnalysis.Run);
    }
}
