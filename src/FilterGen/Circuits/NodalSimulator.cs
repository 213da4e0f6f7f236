using System.Numerics;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>
/// Nodal analysis of a netlist between its terminations: Y(s) v = i, with the source in Norton form. The response is
/// <see cref="Ladder.Drive"/> times U2/E.
/// </summary>
internal sealed class NodalSimulator : ILinearFilter
{
    private const int Ground = -1;

    // A source of 0 ohm has no Norton form, so it is given this share of the load.
    private const double IdealSource = 1e-18;

    private readonly Netlist _netlist;
    private readonly AnalogDesign _design;
    private readonly (int From, int To, Element Element)[] _stamps;
    private readonly int _nodeCount;
    private readonly int _load;
    private readonly int _bandwidth;

    /// <param name="netlist">The circuit.</param>
    /// <param name="design">What the circuit was made from; it gives only the scales of time and frequency.</param>
    public NodalSimulator(Netlist netlist, AnalogDesign design)
    {
        (_netlist, _design) = (netlist, design);
        List<string> nodes =
        [
            .. netlist
                .Elements.SelectMany(e => new[] { e.From, e.To })
                .Prepend(Netlist.Input)
                .Distinct()
                .Where(node => node != Netlist.Reference),
        ];
        _stamps = [.. netlist.Elements.Select(e => (nodes.IndexOf(e.From), nodes.IndexOf(e.To), e))];
        (_nodeCount, _load) = (nodes.Count, nodes.IndexOf(netlist.LoadNode));
        _bandwidth = _stamps.Max(stamp => stamp.To == Ground ? 0 : Math.Abs(stamp.From - stamp.To));
    }

    private double SourceOhms => _netlist.SourceOhms > 0 ? _netlist.SourceOhms : IdealSource * _netlist.LoadOhms;

    public ResponsePoint At(double hertz)
    {
        var s = new Complex(0, Math.Tau * Math.Max(hertz, _design.NearDc));
        Complex[] driven = Solve(s, 0),
            adjoint = Solve(s, _load);

        // Y is symmetric, so dU2/ds = -adjoint' (dY/ds) driven.
        Complex slope = 0;
        foreach ((int from, int to, Element element) in _stamps)
        {
            Complex admittance = Admittance(element, s),
                admittanceSlope =
                    admittance * admittance * Reactance(element, s) / (element.Kind == PartKind.Capacitor ? s : -s);
            slope -= admittanceSlope * Across(driven, from, to) * Across(adjoint, from, to);
        }

        Complex gain = Gain(driven);
        return new ResponsePoint(
            hertz,
            20 * Math.Log10(gain.Magnitude),
            gain.Phase,
            gain == 0 ? 0 : -(slope / driven[_load]).Real
        );
    }

    public IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count) =>
        _design.TimeResponseOf(Transfer, excitation, count);

    public Complex Transfer(Complex s) => Gain(Solve(s, 0));

    private static Complex Reactance(Element element, Complex s) =>
        element.Kind == PartKind.Inductor ? s * element.Value : 1 / (s * element.Value);

    private static Complex Admittance(Element element, Complex s) => 1 / (Reactance(element, s) + element.Ohms);

    private static Complex Across(Complex[] voltages, int from, int to) =>
        voltages[from] - (to == Ground ? 0 : voltages[to]);

    private Complex Gain(Complex[] voltages) => _netlist.Ladder.Drive * voltages[_load] / SourceOhms;

    /// <summary>The node voltages for one ampere into <paramref name="node"/>.</summary>
    private Complex[] Solve(Complex s, int node)
    {
        var matrix = new BandMatrix(_nodeCount, _bandwidth);
        matrix[0, 0] += 1 / SourceOhms;
        matrix[_load, _load] += 1 / _netlist.LoadOhms;
        foreach ((int from, int to, Element element) in _stamps)
        {
            Complex admittance = Admittance(element, s);
            matrix[from, from] += admittance;
            if (to != Ground)
            {
                matrix[to, to] += admittance;
                matrix[from, to] -= admittance;
                matrix[to, from] -= admittance;
            }
        }

        var currents = new Complex[_nodeCount];
        currents[node] = 1;
        matrix.SolveInPlace(currents);
        return currents;
    }
}
