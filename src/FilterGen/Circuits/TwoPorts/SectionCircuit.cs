using FilterGen.Circuits.Netlists;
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
            ? FosterNetwork.OfOnePart(PartKind.Inductor, section.Inductance)
            : FosterNetwork.OfOnePart(PartKind.Capacitor, section.Capacitance);

    public override string Topology => section.Shape.ToString().ToLowerInvariant();

    public override string Summary => Quantity.Count(Parts.Count(), "part");

    public override ImmutableArray<PartGroup> Groups => [.. Arms()];

    private string ShuntComment
    {
        get
        {
            if (shunt.Cells.Length == 1)
            {
                return "Shunt arm.";
            }

            string element = shunt.Kind.ToString().ToLowerInvariant();
            string form = shunt.InSeries ? "RL cells in series" : "RC branches in parallel";
            return $"Shunt arm: the {element} of order {Quantity.Rounded(section.Alpha, 6)}, as {form}.";
        }
    }

    /// <summary>
    /// The fewest parts with which both the element itself and the filter keep the tolerance. A resonance magnifies the
    /// element's error.
    /// </summary>
    public static SectionCircuit Smallest(TwoPortGoal goal, FractionalSection section)
    {
        if (goal.Band.Low == 0 && section.Alpha < 1)
        {
            throw new CannotMeetException(
                "fit",
                "no network of parts keeps a constant phase down to 0 Hz",
                "Start the band above that."
            );
        }

        bool isLowpass = section.Band == Band.Lowpass;
        PartKind kind = isLowpass ? PartKind.Capacitor : PartKind.Inductor;
        double value = isLowpass ? section.Capacitance : section.Inductance;
        foreach (FosterNetwork network in FosterFit.ForElement(kind, value, section.Alpha, goal.Decades, goal.AimDb))
        {
            var circuit = new SectionCircuit(goal, section, network);
            if (circuit.KeepsAim())
            {
                return circuit;
            }
        }

        throw goal.Refusal("no network of parts that was found");
    }

    public override PortValues At(Jet s) => section.Joined(_series.Impedance(s), 1 / shunt.Impedance(s));

    protected override IEnumerable<Component> Components() => Parts;

    protected override Func<double, double> TimeResponse(Excitation excitation) =>
        LumpedResponse(excitation, 2 * Math.Tau * section.CornerHz);

    private IEnumerable<PartGroup> Arms()
    {
        int lastSeriesArm = section.Shunts.LastIndexOf(false);
        string node = Netlist.Input;
        foreach ((int arm, bool isShunt) in section.Shunts.Index())
        {
            string label = Invariant($"{arm + 1}");
            if (isShunt)
            {
                yield return new PartGroup(ShuntComment, [.. shunt.Wire(label, node, Netlist.Reference)]);
                continue;
            }

            string next = arm == lastSeriesArm ? Netlist.Output : "middle";
            yield return new PartGroup("Series arm.", [.. _series.Wire(label, node, next)]);
            node = next;
        }
    }
}
