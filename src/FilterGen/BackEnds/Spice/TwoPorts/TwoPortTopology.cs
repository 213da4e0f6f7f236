using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Requests;

namespace FilterGen.BackEnds.Spice.TwoPorts;

/// <summary>Passive circuits for lines and fractional sections.</summary>
internal sealed class TwoPortTopology : ICircuitTopology
{
    public bool Accepts(FilterRequest filter, CircuitOptions options) => filter is IrrationalFilter;

    public ISpiceCircuit Realise(BuildJob job, CircuitOptions options)
    {
        var filter = (IrrationalFilter)job.Filter;
        return new SpiceTwoPort(filter, TwoPortCircuit.Realise(filter, (AnalogResponse)job.Design, options));
    }
}
