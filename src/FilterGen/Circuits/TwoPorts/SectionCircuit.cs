using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>
/// A fractional LC section, with an RC network for each fractional capacitor, or an RL network for each fractional
/// inductor.
/// </summary>
internal sealed class SectionCircuit(TwoPortGoal goal, FractionalSection section, FosterNetwork shunt)
    : TwoPortCircuit(goal)
{
    private readonly FosterNetwork _series =
        section.Band == Band.Lowpass
            ? new(InSeries: true, PartKind.Inductor, [(0, Netlist.AsPrinted(section.Inductance))])
            : new(InSeries: true, PartKind.Capacitor, [(0, Netlist.AsPrinted(section.Capacitance))]);

    public override string Topology => section.Shape.ToString().ToLowerInvariant();

    public override string Summary => Quantity.Count(Parts.Count(), "part");

    public override ImmutableArray<PartGroup> Groups
    {
        get
        {
            List<PartGroup> groups = [];
            string node = Netlist.Input,
                element = shunt.Kind.ToString().ToLowerInvariant();
            foreach ((int index, bool isShunt) in section.Shunts.Index())
            {
                string label = Invariant($"{index + 1}"),
                    next = isShunt ? node
                    : index == section.Shunts.LastIndexOf(false) ? Netlist.Output
                    : "middle";
                string comment =
                    !isShunt ? "Series arm."
                    : shunt.Cells.Length == 1 ? "Shunt arm."
                    : $"Shunt arm: the {element} of order {Quantity.Rounded(section.Alpha, 6)}, "
                        + $"as {(shunt.InSeries ? "RL cells in series" : "RC branches in parallel")}.";
                groups.Add(
                    new(
                        comment,
                        [.. isShunt ? shunt.Wire(label, node, Netlist.Reference) : _series.Wire(label, node, next)]
                    )
                );
                node = next;
            }

            return [.. groups];
        }
    }

    /// <summary>
    /// The fewest parts with which both the element itself and the filter keep the tolerance. A resonance magnifies the
    /// element's error.
    /// </summary>
    public static SectionCircuit Smallest(TwoPortGoal goal, FractionalSection section)
    {
        (PartKind kind, double value) =
            section.Band == Band.Lowpass
                ? (PartKind.Capacitor, section.Capacitance)
                : (PartKind.Inductor, section.Inductance);
        return goal.Band.Low == 0 && section.Alpha < 1
            ? throw new CannotMeetException(
                "fit",
                "no network of parts keeps a constant phase down to 0 Hz",
                "Start the band above that."
            )
            : FosterNetwork
                .ForElement(kind, value, section.Alpha, goal.Decades, goal.AimDb)
                .Select(network => new SectionCircuit(goal, section, network))
                .FirstOrDefault(circuit => circuit.Follows)
                ?? throw goal.Refusal("no network of parts that was found");
    }

    public override PortValues At(Jet s) => section.Joined(_series.Impedance(s), 1 / shunt.Impedance(s));

    protected override Func<double, double> TimeResponse(Excitation excitation) =>
        LumpedResponse(excitation, 2 * Math.Tau * section.CornerHz);
}
