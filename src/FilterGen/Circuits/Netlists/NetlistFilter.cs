using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Circuits.Netlists;

/// <summary>A netlist with its source and load, as a filter whose response comes from nodal analysis.</summary>
/// <param name="netlist">The circuit, with one source.</param>
/// <param name="output">The node at which the response is taken.</param>
/// <param name="toGain">Scales that node's voltage to the response, by a real factor.</param>
/// <param name="design">What the circuit was made from; it gives only the scales of time and frequency.</param>
internal sealed class NetlistFilter(Netlist netlist, string output, Func<Complex, Complex> toGain, AnalogDesign design)
    : ILinearFilter
{
    private readonly NodalAnalysis _analysis = new(netlist);

    public ResponsePoint At(double hertz)
    {
        var s = new Complex(0, Math.Tau * Math.Max(hertz, design.NearDc));
        (Complex voltage, Complex derivative) = _analysis.VoltageAndDerivative(output, s);
        Complex gain = toGain(voltage);
        double groupDelay = gain == 0 ? 0 : -(derivative / voltage).Real;
        return new ResponsePoint(hertz, 20 * Math.Log10(gain.Magnitude), gain.Phase, groupDelay);
    }

    public IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count) =>
        design.TimeResponseOf(Transfer, excitation, count);

    public Complex Transfer(Complex s) => toGain(_analysis.Voltage(output, s));
}
