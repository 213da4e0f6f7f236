using System.Numerics;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>
/// A line or a fractional section as parts that SPICE has, with their values as printed. Searches and time responses
/// use its chain matrix, which is far faster than nodal analysis of its netlist.
/// </summary>
internal abstract class TwoPortCircuit(TwoPortGoal goal)
{
    public TwoPortGoal Goal => goal;

    /// <summary>Its form, as report.json spells it.</summary>
    public abstract string Topology { get; }

    /// <summary>What it is made of, in a phrase.</summary>
    public abstract string Summary { get; }

    /// <summary>The lumped parts between in, out and ref; of a row of cells, those of one cell.</summary>
    public abstract ImmutableArray<PartGroup> Groups { get; }

    public IEnumerable<PassivePart> Parts => Groups.SelectMany(group => group.Parts);

    /// <summary>How many equal cells it has in a row; null if it is not made of cells.</summary>
    public virtual int? CellCount => null;

    /// <summary>The LTRA element that it consists of; null for a circuit of lumped parts.</summary>
    public virtual TransmissionLine? Ltra => null;

    /// <summary>The filter's quantity, as this circuit's chain matrix gives it.</summary>
    public AnalogResponse Response =>
        field ??= new(Value, TimeResponse, goal.Port.SettlingSeconds, goal.Exact.View, goal.Exact.DelaySeconds);

    /// <summary>The longest transient analysis that it can be in.</summary>
    public virtual double MaxSeconds => double.PositiveInfinity;

    /// <param name="filter">Its model must be a two-port.</param>
    /// <param name="exact">That filter's analog design.</param>
    /// <param name="options">What the target asks for.</param>
    public static TwoPortCircuit Realise(IrrationalFilter filter, AnalogResponse exact, CircuitOptions options)
    {
        filter.RequireOutput();
        TwoPortGoal goal = TwoPortGoal.Of(filter, exact, options);
        if (goal.Port is Line { Kind: LineEquation.Elliptic })
        {
            throw new CannotMeetException(
                "kind",
                "an elliptic line has negative parts, and no passive circuit",
                "Leave this target out, or use a hyperbolic line."
            );
        }

        return goal.Port switch
        {
            Line { PerMetre.Conductance: 0 } line when !options.WantsCells => new LossyLine(goal, line),
            Line line => LineLadder.Shortest(goal, line),
            _ => SectionCircuit.Smallest(goal, (FractionalSection)goal.Port),
        };
    }

    /// <summary>The chain matrix and the image parameters at a complex frequency.</summary>
    public abstract PortValues At(Jet s);

    /// <summary>The whole circuit between in, out and ref, for nodal analysis.</summary>
    public Netlist ToNetlist()
    {
        // A band may span many decades, at one end of which a part is all but a short.
        static Component WithCurrent(Component component) =>
            component is PassivePart part ? part with { HasBranchCurrent = true } : component;

        return new Netlist(Components().Select(WithCurrent));
    }

    public Deviation MeasureError() => goal.Reference.Measure(Response.Gain);

    /// <summary>How closely it follows the exact response over its band; see <see cref="CircuitFidelity"/>.</summary>
    public double MeasureFidelityDb() =>
        CircuitFidelity.Decibels(Response.Gain, goal.Exact.Gain, goal.Reference.CloseHertz, shiftsPhase: false);

    protected bool KeepsAim() => MeasureError().ToleranceDb <= goal.AimDb;

    protected abstract IEnumerable<Component> Components();

    protected abstract Func<double, double> TimeResponse(Excitation excitation);

    /// <summary>The time response of a circuit of lumped parts, which does not ring above some frequency.</summary>
    protected Func<double, double> LumpedResponse(Excitation excitation, double highestRadians) =>
        seconds =>
            LaplaceTime.At(s => Value(s).UnscaledValue, excitation, seconds, highestRadians, goal.Port.SettlingSeconds);

    private Jet Value(Complex s) => At(new Jet(s, 1)).Of(goal.Port.Quantity, goal.Port.Ends);
}
