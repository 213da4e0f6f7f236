using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Ladders;

/// <summary>The gain, edges and nulls of a circuit as it is built. Every loss counts from its own peak.</summary>
internal sealed class BuiltResponse : ICorners
{
    private const int PeakSteps = 32;

    private readonly LadderCircuit _circuit;
    private readonly AnalogDesign _design;
    private readonly double[] _hertz;
    private readonly double[] _lossDb;

    private BuiltResponse(LadderCircuit circuit, double[] hertz, double[] lossDb)
    {
        _circuit = circuit;
        _design = circuit.Design;
        _hertz = hertz;
        _lossDb = lossDb;
    }

    public required double PeakDb { get; init; }

    /// <summary>Where the circuit's resonators put a zero of transmission, but for their losses.</summary>
    public required ImmutableArray<double> NullsHz { get; init; }

    ImmutableArray<double> ICorners.FindNullsHz() => NullsHz;

    private Band Band => _design.Prototype.Transform.Band;

    public static BuiltResponse Measure(LadderCircuit circuit)
    {
        AnalogDesign design = circuit.Design;
        double[] grid = [.. circuit.Grid.Select(hertz => Math.Max(hertz, design.NearDc))];
        double peakDb = ScalarSearch.Maximum(hertz => GainDb(circuit, hertz), grid);
        double[] lossDb = Array.ConvertAll(grid, hertz => peakDb - GainDb(circuit, hertz));
        return new BuiltResponse(circuit, grid, lossDb)
        {
            PeakDb = peakDb,
            NullsHz = circuit.Options.IsIdeal ? design.NullsHz : Resonances.NullsHz(circuit.Wired.Ladder, design),
        };
    }

    public Corner HalfPower() => EdgeAt(LossLevels.HalfPower, LossLevels.ToDecibels(LossLevels.HalfPower));

    /// <summary>A mask with the same bands, and the limits that the circuit just keeps.</summary>
    public Mask Kept(Mask mask)
    {
        MaskFit fit = mask.Measure(hertz => -LossDb(hertz), _circuit.Grid);
        return mask with { RippleDb = -fit.PassLowDb, AttenuationDb = fit.AttenuationDb };
    }

    /// <summary>The edge at the loss of the design's level, or that of the deepest ripple if that is more.</summary>
    public Corner PassbandEdge(double level)
    {
        IEnumerable<double> ripples = Turns(level, bands => bands.Passbands, sign: 1);
        return EdgeAt(level, ripples.Append(LossLevels.ToDecibels(level)).Max());
    }

    /// <summary>The edge at the loss of the design's level, or that of the highest lobe if that is less.</summary>
    public Corner StopbandEdge(double level)
    {
        IEnumerable<double> lobes = Turns(level, bands => bands.Stopbands, sign: -1);
        return EdgeAt(level, lobes.Append(LossLevels.ToDecibels(level)).Min());
    }

    private static double GainDb(LadderCircuit circuit, double hertz) =>
        circuit.Model.Decibels(Math.Max(hertz, circuit.Design.NearDc), circuit.Model.Values.AsSpan());

    private double LossDb(double hertz) => PeakDb - GainDb(_circuit, hertz);

    /// <summary>The loss at its maxima, or with a sign of -1 its minima, on one side of the design's edges.</summary>
    private IEnumerable<double> Turns(double level, Func<Mask, ImmutableArray<FrequencyRange>> side, int sign)
    {
        ImmutableArray<double> edges = _design.EdgesAt(level);
        ImmutableArray<FrequencyRange> ranges = edges.IsEmpty ? [] : side(new Mask(Band, edges, edges, 0, 0));
        double[] values = [.. _lossDb.Select(lossDb => sign * lossDb)];
        bool IsInside(double hertz, double _) => ranges.Any(range => range.Contains(hertz));
        return ScalarSearch
            .Peaks(hertz => sign * LossDb(hertz), _hertz, values, IsInside, PeakSteps)
            .Select(peak => sign * peak.Value);
    }

    /// <summary>For each of the design's edges at a level, the nearest place where the circuit passes a loss.</summary>
    private Corner EdgeAt(double level, double lossDb)
    {
        ImmutableArray<double> designed = _design.EdgesAt(level);
        if (_circuit.Options.IsIdeal)
        {
            // The circuit is its design, whose edges are known beyond the reach of a search in double precision.
            return new(designed, LossLevels.ToDecibels(level) + PeakDb - _circuit.OffsetDb);
        }

        List<double> found = [];
        foreach ((int index, double near) in designed.Index())
        {
            // The loss of a low-pass or a band-pass rises through its last edge, and falls through any other.
            bool isLast = index == designed.Length - 1;
            bool rises = Band.IsInverted() ? !isLast : isLast;
            found.AddRange(Crossings(lossDb, rises).OrderBy(hertz => Math.Abs(Math.Log(hertz / near))).Take(1));
        }

        return new([.. found.Order()], lossDb);
    }

    private IEnumerable<double> Crossings(double lossDb, bool rises)
    {
        bool IsBefore(double loss)
        {
            bool isUnder = loss <= lossDb;
            return rises ? isUnder : !isUnder;
        }

        return Enumerable
            .Range(0, _hertz.Length - 1)
            .Where(i => IsBefore(_lossDb[i]) && !IsBefore(_lossDb[i + 1]))
            .Select(i => ScalarSearch.Boundary(hertz => IsBefore(LossDb(hertz)), _hertz[i], _hertz[i + 1]));
    }
}
