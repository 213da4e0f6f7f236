using FilterGen.BackEnds.Common;
using FilterGen.Circuits;
using FilterGen.Design.Requests;

namespace FilterGen.BackEnds.Spice.Common;

/// <summary>A family of circuits, such as LC ladders. Each has a folder of its own.</summary>
internal interface ICircuitTopology
{
    /// <summary>Whether it is the one to build a filter with these options.</summary>
    bool Accepts(FilterRequest filter, CircuitOptions options);

    /// <summary>Finds the circuit, or throws <see cref="CannotMeetException"/>.</summary>
    ISpiceCircuit Realise(BuildJob job, CircuitOptions options);
}
