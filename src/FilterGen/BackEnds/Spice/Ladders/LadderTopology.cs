using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits;
using FilterGen.Circuits.Ladders;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>LC ladders, plain or as coupled resonators, for the filters that come from a prototype.</summary>
internal sealed class LadderTopology : ICircuitTopology
{
    public bool Accepts(FilterRequest filter, CircuitOptions options) => filter is PrototypeFilter;

    public ISpiceCircuit Realise(BuildJob job, CircuitOptions options) =>
        new SpiceLadder(LadderSearch.Realise((PrototypeFilter)job.Filter, (AnalogDesign)job.Design, options));
}
