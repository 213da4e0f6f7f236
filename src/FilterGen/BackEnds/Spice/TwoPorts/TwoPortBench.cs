using System.Numerics;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.TwoPorts;

/// <summary>
/// A circuit between ends that SPICE can have. A line's match becomes a passive network. A short, across which there is
/// nothing to see, and a section's image impedance, which no few parts give, become a nominal resistance.
/// </summary>
/// <param name="Circuit">What is on the bench.</param>
/// <param name="Ends">Its source and load, where null stands for <paramref name="Match"/>.</param>
/// <param name="Match">The network for a matched end; null where no end has one.</param>
internal sealed record TwoPortBench(TwoPortCircuit Circuit, Ends Ends, FosterNetwork? Match)
{
    /// <summary>The digits of a value that need only be about right.</summary>
    public const int RoughDigits = 3;

    private const int PointsPerDecade = 200;
    private const int EvenPoints = 1001;

    // The matching network's error may be the circuit's aim, divided by this.
    private const double MatchTightening = 4;

    // The length of the step bench over the rise of its source. A simulator's time steps blur a ramp's corners in
    // every cell, so a row of cells gets the slower ramp.
    private const int RisesPerBench = 100;
    private const int RisesPerBenchOfCells = 25;

    // A ramp has next to nothing above this many times the inverse of its rise.
    private const double Harmonics = 10;

    /// <summary>
    /// Whether V(out) is not the filter's quantity, which then comes from two more copies of the circuit, one open and
    /// one shorted.
    /// </summary>
    public bool HasProbes => Port.Quantity != PortQuantity.Transfer || HasMatchedEnd(Port);

    public double StepSeconds => Rough(Math.Min(Port.SettlingSeconds, Circuit.MaxSeconds));

    public double RiseSeconds =>
        Rough(StepSeconds / (Circuit.CellCount is null ? RisesPerBench : RisesPerBenchOfCells));

    /// <summary>A sentence on the longest transient analysis that the circuit can be in; null if any will do.</summary>
    public string? TimeLimit =>
        double.IsFinite(Circuit.MaxSeconds)
            ? $"ngspice cannot run this LTRA for longer than {Quantity.WithUnit(Circuit.MaxSeconds, "s", 3)}. "
                + "For that, build with topology = \"cells\"."
            : null;

    /// <summary>The band by decades, and for a line also evenly, as its ripples lie.</summary>
    public ImmutableArray<Sweep> Sweeps
    {
        get
        {
            FrequencyRange band = Circuit.Goal.Decades;
            Sweep even = Sweep.Even(band, EvenPoints);
            int points = (int)(PointsPerDecade * Math.Log10(band.High / band.Low));
            if (points < PointsPerDecade)
            {
                return [even];
            }

            string limits = $"{SpiceNumber.Print(band.Low)} {SpiceNumber.Print(band.High)}";
            var decades = new Sweep(Invariant($"dec {PointsPerDecade} {limits}"), points, band);
            return Port is Line ? [decades, even] : [decades];
        }
    }

    private TwoPort Port => Circuit.Goal.Port;

    public static TwoPortBench Plan(TwoPortCircuit circuit)
    {
        TwoPort port = circuit.Goal.Port;
        FosterNetwork? match = port is Line line && HasMatchedEnd(line) ? FitMatch(line, circuit.Goal) : null;
        double nominalOhms = Rough(port.NominalOhms);
        double? Printed(double? ohms) =>
            ohms switch
            {
                double.PositiveInfinity => ohms,
                { } given => SpiceNumber.AsPrinted(given),
                null when match is null => nominalOhms,
                null => null,
            };

        double? loadOhms = port.Ends.LoadOhms == 0 ? nominalOhms : Printed(port.Ends.LoadOhms);
        return new TwoPortBench(circuit, new Ends(Printed(port.Ends.SourceOhms), loadOhms), match);
    }

    /// <summary>V(out) for a source of 1 volt.</summary>
    public Complex Output(Complex frequency)
    {
        var s = new Jet(frequency, 1);
        Jet match = Match?.Impedance(s) ?? 0;
        PortValues values = Circuit.At(s) with { InputImage = match, OutputImage = match };
        return values.Of(PortQuantity.Transfer, Ends).UnscaledValue;
    }

    /// <summary>V(out) while the source rises evenly to 1 volt and stays there.</summary>
    public IEnumerable<TimePoint> Step(int count)
    {
        double duration = StepSeconds;
        double rise = RiseSeconds;
        double highestRadians = Math.Tau * Harmonics / rise;
        Complex RampResponse(Complex s) => Output(s) * (1 - Complex.Exp(-s * rise)) / (s * s * rise);
        for (int n = 0; n < count; n++)
        {
            double seconds = n * duration / count;
            double volts = seconds == 0 ? 0 : InverseLaplace.At(RampResponse, highestRadians, seconds);
            yield return new TimePoint(seconds, volts);
        }
    }

    private static double Rough(double value) => SpiceNumber.AsPrinted(value, RoughDigits);

    private static bool HasMatchedEnd(TwoPort port) => port.Ends.SourceOhms is null || port.Ends.LoadOhms is null;

    /// <summary>The smallest network that has a line's surge impedance; null if none is found.</summary>
    private static FosterNetwork? FitMatch(Line line, TwoPortGoal goal)
    {
        Complex SurgeImpedance(Complex s) => line.At(new Jet(s, 1)).InputImage.UnscaledValue;
        (double r, double l, double g, double c) = line.PerMetre;
        double toleranceDb = goal.AimDb / MatchTightening;
        IEnumerable<FosterNetwork> networks =
            r * c >= g * l
                ? FosterFit.ForFallingImpedance(SurgeImpedance, goal.Decades, toleranceDb)
                : FosterFit.ForRisingImpedance(SurgeImpedance, goal.Decades, toleranceDb);
        return networks.FirstOrDefault();
    }
}
