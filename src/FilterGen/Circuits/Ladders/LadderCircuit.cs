using System.Numerics;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;

namespace FilterGen.Circuits.Ladders;

/// <summary>A filter realised as an LC ladder, with the parts that the options ask for.</summary>
/// <param name="Filter">What the specification asks for.</param>
/// <param name="Options">What the target asks for.</param>
/// <param name="Plan">The ladder before its parts were made real.</param>
/// <param name="Choice">The values that were chosen for them.</param>
/// <param name="Wired">The parts as built.</param>
internal sealed record LadderCircuit(
    PrototypeFilter Filter,
    CircuitOptions Options,
    LadderPlan Plan,
    ValueChoice Choice,
    WiredLadder Wired
)
{
    private const double MinReflection = 1e-10;

    /// <summary>
    /// The plan's exact, lossless parts. Coupled resonators have none, as they only approximate the design.
    /// </summary>
    public required WiredLadder? Exact { get; init; }

    /// <summary>False if it was retuned because the plan's own values, with losses, miss the limits.</summary>
    public required bool ExactValuesHold { get; init; }

    /// <summary>The frequency at which the parts have their Q.</summary>
    public required double LossHz { get; init; }

    /// <summary>The mask; or without one, a tolerance around this circuit with exact values.</summary>
    public required ResponseLimits Limits { get; init; }

    /// <summary>The parts as built, under nodal analysis.</summary>
    public required NetlistFilter Simulator { get; init; }

    /// <summary>The parts as built, in the fast model.</summary>
    public required ChainModel Model { get; init; }

    /// <summary>The design that it follows, which may be a modified one or of a higher order.</summary>
    public AnalogDesign Design => Plan.Design;

    /// <summary>The flat gain that its ends add to the design.</summary>
    public double OffsetDb => Plan.OffsetDb;

    /// <summary>Frequencies in hertz that show every ripple and null of this circuit.</summary>
    public ImmutableArray<double> Grid => Choice.Chosen.Grid;

    public double ToleranceDb => Options.ToleranceDb ?? CircuitOptions.DefaultToleranceDb;

    /// <summary>Measures how the circuit sits in the mask, by nodal analysis; null without a mask.</summary>
    public MaskFit? MeasureFit() =>
        Filter
            .Mask?.Measure(hertz => Simulator.At(hertz).MagnitudeDb - OffsetDb, Grid)
            .Excusing(Options.InsertionLossDb);

    /// <summary>Runs the Monte Carlo analysis; null without a tolerance for the parts.</summary>
    public Yield? EstimateYield() =>
        Options.PartTolerance is { } tolerance ? Tolerances.MonteCarlo(Model, Limits, tolerance, Options.Trials) : null;

    public Complex GainAt(double hertz) => Model.At(Math.Max(hertz, Design.NearDc)).Gain;

    public Complex InputImpedance(double hertz) => Model.At(Math.Max(hertz, Design.NearDc)).InputImpedance;

    /// <summary>The return loss in dB. A perfect match is shown as 200 dB.</summary>
    public double ReturnLossAt(double hertz) =>
        -20 * Math.Log10(Math.Max(Model.Reflection(InputImpedance(hertz)).Magnitude, MinReflection));
}
