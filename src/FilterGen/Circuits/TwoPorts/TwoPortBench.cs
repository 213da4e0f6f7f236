using System.Numerics;
using FilterGen.Design.Fractional;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>
/// A circuit between ends that SPICE can have. A line's match becomes a passive network. A short, across which there is
/// nothing to see, and a section's image impedance, which no few parts give, become a nominal resistance.
/// </summary>
internal sealed class TwoPortBench
{
    // A simulator's time steps blur a ramp's corners in every cell, so a ladder's ramp is the slower.
    private const int EdgesInAStep = 100;
    private const int EdgesInALaddersStep = 25;

    // A ramp has next to nothing above this many times the inverse of its rise.
    private const double Harmonics = 10;

    private readonly TwoPortCircuit _circuit;

    public TwoPortBench(TwoPortCircuit circuit)
    {
        (_circuit, TwoPort port) = (circuit, circuit.Goal.Port);
        if (port is Line line && (port.Ends.SourceOhms is null || port.Ends.LoadOhms is null))
        {
            (double r, double l, double g, double c) = line.PerMetre;
            Match = FosterNetwork
                .ForImpedance(
                    s => line.At(new(s, 1)).InputImage.UnscaledValue,
                    falls: r * c >= g * l,
                    circuit.Goal.Decades,
                    circuit.Goal.AimDb / 4
                )
                .FirstOrDefault();
        }

        double? Real(double? ohms) =>
            ohms is { } given ? Netlist.AsPrinted(given)
            : Match is null ? Netlist.AsPrinted(port.NominalOhms, 3)
            : null;
        Ends = new(
            Real(port.Ends.SourceOhms),
            port.Ends.LoadOhms switch
            {
                0 => Netlist.AsPrinted(port.NominalOhms, 3),
                double.PositiveInfinity => double.PositiveInfinity,
                var ohms => Real(ohms),
            }
        );
        HasProbes =
            port.Quantity != PortQuantity.Transfer || port.Ends.SourceOhms is null || port.Ends.LoadOhms is null;
    }

    /// <summary>Null stands for <see cref="Match"/>.</summary>
    public Ends Ends { get; }

    public FosterNetwork? Match { get; }

    /// <summary>
    /// Whether V(out) is not the filter's quantity, which then comes from two more copies of the circuit, one open and
    /// one shorted.
    /// </summary>
    public bool HasProbes { get; }

    public double StepSeconds =>
        Netlist.AsPrinted(Math.Min(_circuit.Goal.Port.SettlingSeconds, _circuit.MaxSeconds), 3);

    public double RiseSeconds =>
        Netlist.AsPrinted(StepSeconds / (_circuit is LineLadder ? EdgesInALaddersStep : EdgesInAStep), 3);

    /// <summary>V(out) for a source of 1 volt.</summary>
    public Complex Output(Complex frequency)
    {
        var s = new Jet(frequency, 1);
        Jet match = Match?.Impedance(s) ?? 0;
        return (_circuit.At(s) with { InputImage = match, OutputImage = match })
            .Of(PortQuantity.Transfer, Ends)
            .UnscaledValue;
    }

    /// <summary>V(out) while the source rises evenly to 1 volt and stays there.</summary>
    public IEnumerable<TimePoint> Step(int count) =>
        Enumerable
            .Range(0, count)
            .Select(n => n * StepSeconds / count)
            .Select(seconds => new TimePoint(
                seconds,
                seconds == 0
                    ? 0
                    : InverseLaplace.At(
                        s => Output(s) * (1 - Complex.Exp(-s * RiseSeconds)) / (s * s * RiseSeconds),
                        Math.Tau * Harmonics / RiseSeconds,
                        seconds
                    )
            ));
}
