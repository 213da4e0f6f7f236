using System.Numerics;
using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>What a circuit must follow, and how closely.</summary>
internal sealed record TwoPortGoal(TwoPort Port, AnalogResponse Exact, FrequencyRange Band, double ToleranceDb)
{
    // The rest is for what lies between the frequencies that are looked at.
    private const double Share = 0.95;

    public ReferenceResponse ReferenceResponse { get; } = new(Exact, Band);

    public double AimDb => Share * ToleranceDb;

    /// <summary>The band on a logarithmic axis, which cannot reach 0.</summary>
    public FrequencyRange Decades => Band.Low > 0 ? Band : Band with { Low = 1e-4 * Band.High };

    public CannotMeetException Refusal(string what) =>
        new(
            "fit",
            $"{what} keeps within {Deviation.Allowed(ToleranceDb)} {ReferenceResponse.Describe(Band)}",
            "Give fit a narrower band, or raise the tolerance."
        );
}

/// <summary>A line or a fractional section as parts that SPICE has, with their values as printed.</summary>
internal abstract class TwoPortCircuit(TwoPortGoal goal)
{
    private double? _fidelityDb;

    public TwoPortGoal Goal => goal;

    /// <summary>As JSON spells it.</summary>
    public abstract string Topology { get; }

    /// <summary>What it is made of, in a phrase.</summary>
    public abstract string Summary { get; }

    /// <summary>The parts between in, out and ref; of a ladder, those of one cell.</summary>
    public abstract ImmutableArray<PartGroup> Groups { get; }

    public IEnumerable<WiredPart> Parts => Groups.SelectMany(group => group.Parts);

    /// <summary>The filter's quantity, as this circuit gives it.</summary>
    public AnalogResponse Simulator =>
        field ??= new(s => Value(s), TimeResponse, goal.Port.SettlingSeconds, goal.Exact.View, goal.Exact.DelaySeconds);

    public Deviation Error => goal.ReferenceResponse.Measure(Simulator.Gain);

    /// <summary>How closely it follows the exact response over its band; see <see cref="CircuitFidelity"/>.</summary>
    public double FidelityDb =>
        _fidelityDb ??= CircuitFidelity.Decibels(
            Simulator.Gain,
            goal.Exact.Gain,
            goal.ReferenceResponse.CloseHertz,
            shiftsPhase: false
        );

    /// <summary>The longest transient analysis that it can be in.</summary>
    public virtual double MaxSeconds => double.PositiveInfinity;

    /// <summary>That limit in a sentence; null for none.</summary>
    public string? TimeLimit =>
        double.IsFinite(MaxSeconds)
            ? $"ngspice cannot run this LTRA for longer than {Quantity.WithUnit(MaxSeconds, "s", 3)}. "
                + "For that, build with topology = \"cells\"."
            : null;

    /// <summary>Whether it keeps its aim.</summary>
    protected bool Follows => Error.ToleranceDb <= goal.AimDb;

    /// <param name="filter">Its model must be a two-port.</param>
    /// <param name="options">The target's own.</param>
    public static TwoPortCircuit Realise(IrrationalFilter filter, CircuitOptions options)
    {
        filter.RequireOutput();
        var port = (TwoPort)filter.Model;
        var goal = new TwoPortGoal(
            port,
            filter.DesignAnalog()!,
            filter.Options.Band ?? port.DefaultBand,
            options.ToleranceDb ?? filter.Options.ToleranceDb ?? IrrationalFilter.DefaultToleranceDb
        );
        return port switch
        {
            Line { Kind: LineEquation.Elliptic } => throw new CannotMeetException(
                "kind",
                "an elliptic line has negative parts, and no passive circuit",
                "Leave this target out, or use a hyperbolic line."
            ),
            Line { PerMetre.Conductance: 0 } line when !options.WantsCells => new LossyLine(goal, line),
            Line line => LineLadder.Shortest(goal, line),
            _ => SectionCircuit.Smallest(goal, (FractionalSection)port),
        };
    }

    public abstract PortValues At(Jet s);

    protected abstract Func<double, double> TimeResponse(Excitation excitation);

    /// <summary>That of a circuit of lumped parts, which does not ring above some frequency.</summary>
    protected Func<double, double> LumpedResponse(Excitation excitation, double highestRadians) =>
        seconds =>
            LaplaceTime.At(s => Value(s).UnscaledValue, excitation, seconds, highestRadians, goal.Port.SettlingSeconds);

    private Jet Value(Complex s) => At(new(s, 1)).Of(goal.Port.Quantity, goal.Port.Ends);
}
