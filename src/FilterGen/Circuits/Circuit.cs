using System.Numerics;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Circuits;

/// <summary>A filter realised as an LC ladder, with the parts that the options ask for.</summary>
internal sealed class Circuit
{
    // How many orders to try for a circuit whose parts or topology miss the mask.
    private const int MaxPlans = 4;

    // With finite zeros only synthesis shows whether there is a ladder, and beyond this order that takes seconds.
    private const int HighestOrderToCount = 31;

    private readonly PrototypeFilter _filter;
    private readonly LadderPlan _plan;
    private readonly bool _exactValuesHold;
    private double? _fidelityDb;

    private Circuit(PrototypeFilter filter, LadderPlan plan, ValueJudge judge, ValueChoice choice)
    {
        _filter = filter;
        _plan = plan;
        Options = judge.Options;
        IsRetuned = choice.IsRetuned;
        _exactValuesHold = !IsRetuned || judge.Judge(judge.Exact).Holds;
        LossesBreakMask = choice.LossesBreakLimits;
        Grid = choice.Chosen.Grid;
        Limits = judge.LimitsOn(Grid);
        Netlist = new Netlist(choice.Chosen.Ladder, Losses.Of(Options, LossHz), Digits);
        Simulator = new NodalSimulator(Netlist, Design);
        Model = new ChainModel(Netlist.Ladder, Netlist.Losses);
    }

    public CircuitOptions Options { get; }

    /// <inheritdoc cref="LadderPlan.Design"/>
    public AnalogDesign Design => _plan.Design;

    /// <inheritdoc cref="LadderPlan.OffsetDb"/>
    public double OffsetDb => _plan.OffsetDb;

    /// <inheritdoc cref="LadderPlan.Notes"/>
    public ImmutableArray<string> Notes =>
        [.. _plan.Notes, .. RetuningNotes(), .. Practicality.Warnings(Netlist, Design, Options)];

    /// <summary>
    /// The ladder before its parts were made real. Coupled resonators have none, as they only approximate the design.
    /// </summary>
    public Netlist? Exact => Options.Topology == Topology.Coupled ? null : new Netlist(_plan.Ladder, default, Digits);

    public Netlist Netlist { get; }

    /// <summary>Where the parts have their Q.</summary>
    public double LossHz => LossFrequency(_filter, Options);

    public bool LossesBreakMask { get; }

    /// <summary>Whether the values leave the design, because none near it were found that keep the limits.</summary>
    public bool IsRetuned { get; }

    /// <summary>Frequencies in hertz that show every ripple and null of this circuit.</summary>
    public ImmutableArray<double> Grid { get; }

    /// <summary>How closely it follows <see cref="Design"/>; see <see cref="CircuitFidelity"/>.</summary>
    public double FidelityDb =>
        _fidelityDb ??= CircuitFidelity.Decibels(
            hertz => Model.At(Math.Max(hertz, Design.NearDc)).Gain,
            hertz => Design.At(Math.Max(hertz, Design.NearDc)).Gain,
            Grid,
            Options.ShiftsPhase
        );

    public NodalSimulator Simulator { get; }

    public ChainModel Model { get; }

    /// <summary>The mask; or without one, <see cref="ToleranceDb"/> around this circuit with exact values.</summary>
    public ResponseLimits Limits { get; }

    public double ToleranceDb => Options.ToleranceDb ?? CircuitOptions.DefaultToleranceDb;

    /// <summary>How the circuit sits in the mask, by nodal analysis; null without a mask.</summary>
    public MaskFit? Fit =>
        field ??= _filter
            .Mask?.Measure(hertz => Simulator.At(hertz).MagnitudeDb - OffsetDb, Grid)
            .Excusing(Options.InsertionLossDb);

    /// <summary>The response at the points of <see cref="Limits"/>.</summary>
    public double[] Decibels => field ??= Limits.Decibels(Model, Model.Values.AsSpan());

    /// <summary>The least and the most in the passband, against a response of 0 dB; so unequal ends count.</summary>
    public (double Least, double Most) InsertionLossDb =>
        (-Decibels.Take(Limits.PassbandPoints).Max(), -Decibels.Take(Limits.PassbandPoints).Min());

    /// <summary>The loss that the whole passband shares, beyond that of the ends.</summary>
    public double SharedLossDb => Math.Max(InsertionLossDb.Least + OffsetDb, 0);

    /// <summary>How far that loss lowers the mask's passband, which is as far as the options allow.</summary>
    public double MaskShiftDb => Math.Min(SharedLossDb, Options.InsertionLossDb);

    /// <summary>The least in the passband; null where an end is lossless and so reflects everything.</summary>
    public double? ReturnLossDb =>
        Options.IsSinglyTerminated ? null : Limits.Hertz.Take(Limits.PassbandPoints).Min(ReturnLossAt);

    public Yield? Yield =>
        field ??= Options.PartTolerance is { } tolerance
            ? Tolerances.MonteCarlo(Model, Limits, tolerance, Options.Trials)
            : null;

    /// <summary>One for each of the netlist's elements.</summary>
    public IReadOnlyList<Sensitivity> Sensitivities => field ??= [.. Tolerances.Sensitivities(Model, Limits)];

    private int Digits => Design.Poles.Max(Roots.Q) < 1e6 ? Netlist.DefaultDigits : Netlist.MaxDigits;

    /// <summary>
    /// The first circuit that meets the mask. Failing that, the nearest, whose check then shows by how much it misses.
    /// </summary>
    public static Circuit Realise(PrototypeFilter filter, CircuitOptions options)
    {
        var planner = new LadderPlanner(filter, options, Effort.Best);

        // Another ladder with the same response can suit the standard values or the losses better.
        List<Circuit> misses = [];
        IEnumerable<LadderPlan> Others() =>
            misses.Count == 0 ? [] : new LadderPlanner(filter, options, Effort.LeastSpread).Plans();
        IEnumerable<LadderPlan> plans = new[] { planner.Plans, Others }
            .SelectMany(source => source().Take(MaxPlans))
            .DistinctBy(plan => string.Join(' ', plan.Ladder.Parts.Select(part => Netlist.Print(part.Value))));
        foreach (Circuit circuit in plans.Select(plan => Of(filter, options, plan)))
        {
            if (options.IsIdeal || circuit.Fit is not { IsMet: false })
            {
                return circuit;
            }

            misses.Add(circuit);
        }

        return misses.MinBy(circuit => circuit.Limits.Usage(circuit.Model))
            ?? throw Refusal(filter, options, planner.Obstacle!);
    }

    /// <summary>A plan with its parts made real.</summary>
    public static Circuit Of(PrototypeFilter filter, CircuitOptions options, LadderPlan plan)
    {
        LadderPlan aligned = options.Topology == Topology.Coupled ? CoupledResonators.Aligned(filter, plan) : plan;
        Losses losses = Losses.Of(options, LossFrequency(filter, options));
        var judge = new ValueJudge(filter, options, aligned, losses);
        return new(filter, aligned, judge, ValueSearch.Choose(judge));
    }

    /// <summary>
    /// The number of parts in the ideal ladder with the load that it needs; null where there is none, or it would take
    /// long to tell.
    /// </summary>
    public static int? CountParts(PrototypeFilter filter)
    {
        try
        {
            // Without finite zeros a ladder always exists, and has a part for each pole.
            Characteristic characteristic = filter.DesignAnalog().Prototype.Characteristic;
            return characteristic is { TransmissionZeros.IsEmpty: true, Order: <= LadderPlanner.MaxOrder }
                    ? characteristic.Order * filter.Band.EdgeCount()
                : characteristic.Order > HighestOrderToCount ? null
                : new LadderPlanner(filter, new(), Effort.Any).Plans().FirstOrDefault()?.Ladder.Parts.Count();
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }

    public Complex InputImpedance(double hertz) => Model.At(Math.Max(hertz, Design.NearDc)).InputImpedance;

    /// <summary>A perfect match is shown as 200 dB.</summary>
    public double ReturnLossAt(double hertz) =>
        -20 * Math.Log10(Math.Max(Model.Reflection(InputImpedance(hertz)).Magnitude, 1e-10));

    private static CannotMeetException Refusal(PrototypeFilter filter, CircuitOptions options, Obstacle obstacle) =>
        new(
            obstacle.IsNegativePart && !filter.Family.NamedZeros.IsEmpty ? "zeros" : obstacle.Key,
            Invariant($"order {filter.DesignAnalog().Prototype.Characteristic.Order} has no such ladder: ")
                + Invariant($"{obstacle.Reason}"),
            Invariant($"{obstacle.Remedy ?? new NearestSpecification(filter, options).Remedy(obstacle)}")
        );

    private static double LossFrequency(PrototypeFilter filter, CircuitOptions options)
    {
        ImmutableArray<double> edges = filter.Mask?.PassEdges ?? ((EdgeSizing)filter.Sizing).Edges;
        return options.QFrequencyHz ?? Math.Exp(edges.Average(Math.Log));
    }

    private IEnumerable<string> RetuningNotes()
    {
        if (IsRetuned)
        {
            string limit = _filter.Mask is null ? "tolerance" : "mask";
            string cause =
                Options.Series is { } series && _exactValuesHold
                    ? $"as no {series.Name} values near it were found that do"
                    : "which the synthesised ones would miss";
            yield return $"The values were retuned away from the design to keep the {limit}, {cause}. "
                + $"The fidelity is {CircuitFidelity.Text(FidelityDb)}.";
        }
    }
}
