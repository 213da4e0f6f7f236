using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits.Ladders;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>The analyses in a ladder's benches.</summary>
/// <param name="Sweeps">Whole decades well past both sides, then the band edges closely.</param>
/// <param name="StepSeconds">How long the step bench runs.</param>
/// <param name="MaxTimeStep">The longest time step that it allows, in seconds.</param>
internal sealed record LadderBench(ImmutableArray<Sweep> Sweeps, double StepSeconds, double MaxTimeStep)
{
    private const int PointsPerDecade = 100;
    private const int EdgePoints = 1001;

    // With one band edge, the close sweep leaves out this factor at each end of the plotted range.
    private const double EdgeZoom = 5;

    // The step bench runs until the response has settled, or for this many cycles of the band edge.
    private const double MaxCycles = 100;
    private const double StepsPerCycle = 400;
    private const double RisesPerTimeStep = 100;

    /// <summary>How long the step bench's source takes to rise.</summary>
    public double RiseSeconds => MaxTimeStep / RisesPerTimeStep;

    public static LadderBench Plan(LadderCircuit circuit)
    {
        AnalogDesign design = circuit.Design;
        FrequencyRange view = Viewport.Whole(design, circuit.Filter.Mask).Hertz;
        bool hasTwoEdges = circuit.Filter.Band.EdgeCount() == 2;
        FrequencyRange close = hasTwoEdges ? view : new(view.Low * EdgeZoom, view.High / EdgeZoom);

        double highestEdge = design.EdgesAt(LossLevels.HalfPower).Append(design.ScaleHz).Max();
        double stepSeconds = Math.Min(design.SettlingSeconds, MaxCycles / highestEdge);
        double maxTimeStep = Math.Min(1 / highestEdge, stepSeconds / 2) / StepsPerCycle;
        return new LadderBench([DecadesAround(view), Sweep.Even(close, EdgePoints)], stepSeconds, maxTimeStep);
    }

    private static Sweep DecadesAround(FrequencyRange view)
    {
        int first = (int)Math.Floor(Math.Log10(view.Low)) - 1;
        int last = (int)Math.Ceiling(Math.Log10(view.High)) + 1;
        return new Sweep(
            Invariant($"dec {PointsPerDecade} 1e{first} 1e{last}"),
            Points: ((last - first) * PointsPerDecade) + 1,
            new FrequencyRange(Math.Pow(10, first), Math.Pow(10, last))
        );
    }
}
