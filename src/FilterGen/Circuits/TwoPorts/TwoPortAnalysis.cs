using FilterGen.Circuits.Parts;
using FilterGen.Design.Responses;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>What simulation shows of the circuit for a line or a fractional section.</summary>
/// <param name="Error">Its greatest error against the exact response, over its band.</param>
/// <param name="FidelityDb">How closely it follows that response; see <see cref="CircuitFidelity"/>.</param>
internal sealed record TwoPortAnalysis(Deviation Error, double FidelityDb)
{
    public static TwoPortAnalysis Run(TwoPortCircuit circuit) =>
        new(circuit.MeasureError(), circuit.MeasureFidelityDb());
}
