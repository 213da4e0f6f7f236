using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Circuits;

/// <summary>The gain, edges and nulls of a circuit as it is built. Every loss counts from its own peak.</summary>
internal sealed class BuiltResponse : ICorners
{
    private readonly Circuit _circuit;
    private readonly AnalogDesign _design;
    private readonly double[] _hertz;
    private readonly double[] _lossDb;

    public BuiltResponse(Circuit circuit)
    {
        _circuit = circuit;
        _design = circuit.Design;
        _hertz = [.. circuit.Grid.Select(hertz => Math.Max(hertz, _design.NearDc))];
        PeakDb = Search.Maximum(GainDb, _hertz);
        _lossDb = Array.ConvertAll(_hertz, LossDb);
    }

    public double PeakDb { get; }

    /// <summary>Where the circuit's resonators put a zero of transmission, but for their losses.</summary>
    public ImmutableArray<double> NullsHz =>
        _circuit.Options.IsIdeal ? _design.NullsHz : Resonances.NullsHz(_circuit.Netlist.Ladder, _design);

    private Band Band => _design.Prototype.Transform.Band;

    public Corner HalfPower() => EdgeAt(LossLevels.HalfPower, LossLevels.ToDecibels(LossLevels.HalfPower));

    /// <summary>A mask with the same bands, and the limits that the circuit just keeps.</summary>
    public Mask Kept(Mask mask)
    {
        MaskFit fit = mask.Measure(hertz => -LossDb(hertz), _circuit.Grid);
        return mask with { RippleDb = -fit.PassLowDb, AttenuationDb = fit.AttenuationDb };
    }

    /// <summary>At the loss of the design's level, or that of the deepest ripple if that is more.</summary>
    public Corner PassbandEdge(double level)
    {
        IEnumerable<double> ripples = Turns(level, bands => bands.Passbands, sign: 1);
        return EdgeAt(level, ripples.Append(LossLevels.ToDecibels(level)).Max());
    }

    /// <summary>At the loss of the design's level, or that of the highest lobe if that is less.</summary>
    public Corner StopbandEdge(double level)
    {
        IEnumerable<double> lobes = Turns(level, bands => bands.Stopbands, sign: -1);
        return EdgeAt(level, lobes.Append(LossLevels.ToDecibels(level)).Min());
    }

    private double GainDb(double hertz) =>
        _circuit.Model.Decibels(Math.Max(hertz, _design.NearDc), _circuit.Model.Values.AsSpan());

    private double LossDb(double hertz) => PeakDb - GainDb(hertz);

    /// <summary>The loss at its maxima, or with a sign of -1 its minima, on one side of the design's edges.</summary>
    private IEnumerable<double> Turns(double level, Func<Mask, ImmutableArray<FrequencyRange>> side, int sign)
    {
        ImmutableArray<double> edges = _design.EdgesAt(level);
        ImmutableArray<FrequencyRange> ranges = edges.IsEmpty ? [] : side(new Mask(Band, edges, edges, 0, 0));
        double[] values = [.. _lossDb.Select(lossDb => sign * lossDb)];
        bool IsInside(double hertz, double _) => ranges.Any(range => range.Contains(hertz));
        return Search
            .Peaks(hertz => sign * LossDb(hertz), _hertz, values, IsInside, steps: 32)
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

        IEnumerable<double> found = designed.SelectMany(
            (near, i) =>
                Crossings(lossDb, rises: (i == designed.Length - 1) != Band.IsInverted())
                    .OrderBy(hertz => Math.Abs(Math.Log(hertz / near)))
                    .Take(1)
        );
        return new([.. found.Order()], lossDb);
    }

    private IEnumerable<double> Crossings(double lossDb, bool rises)
    {
        bool IsBefore(double loss) => (loss <= lossDb) == rises;
        return Enumerable
            .Range(0, _hertz.Length - 1)
            .Where(i => IsBefore(_lossDb[i]) && !IsBefore(_lossDb[i + 1]))
            .Select(i => Search.Boundary(hertz => IsBefore(LossDb(hertz)), _hertz[i], _hertz[i + 1]));
    }
}
