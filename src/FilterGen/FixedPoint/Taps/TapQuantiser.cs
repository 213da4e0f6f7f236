using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Rounds an FIR design's taps to whole numbers, and judges them by the response and the fidelity. It knows nothing of
/// a target's costs.
/// </summary>
internal sealed class TapQuantiser(DesignedFilter filter, DirectDesign design, FixedPointLimits limits)
{
    // The widest tap, which VHDL's integers and a 32-bit constant both hold.
    private const int MaxTapBits = 32;
    private const int MaxSumBits = 64;

    // Taps that are whole numbers of so few bits were made for fixed point, and are kept as they are.
    private const int MaxExactBits = 24;

    // A smaller gain in fidelity is not worth another search.
    private const double MinFidelityGainDb = 2;

    private const double DbPerBit = 6;

    private readonly ImmutableArray<double> _ideal = ((Fir)design.Coefficients).Taps;

    // Each is measured when it is first needed.
    private Lazy<AmplitudeLimits?>? _amplitudeLimits;
    private double? _floorDb;

    /// <summary>The fraction bits of the longest taps.</summary>
    public int MaxFractionBits => FractionBitsWithin(MaxTapBits, MaxSumBits);

    /// <summary>
    /// The most fraction bits that leave the taps, and any sum of them times samples, inside words of these widths. It
    /// is negative where the taps are too large for that.
    /// </summary>
    public int FractionBitsWithin(int tapBits, int sumBits)
    {
        // A search may move every tap a little.
        double maxTap = Math.ScaleB(1, tapBits - 1) - 1 - TapSearch.MaxLsbs;
        double maxSum = Math.ScaleB(1, sumBits - limits.InputBits) - 1 - (TapSearch.MaxLsbs * _ideal.Length);
        double maxScale = Math.Min(maxTap / _ideal.Max(Math.Abs), maxSum / _ideal.Sum(Math.Abs));
        return maxScale > 0 ? Math.Min(Math.ILogB(maxScale), Dyadic.MaxFractionBits) : -1;
    }

    /// <summary>Whether taps keep the response and the fidelity.</summary>
    public bool KeepsLimits(RoundedTaps taps) => taps.Response.Holds && limits.Fidelity.IsMetBy(taps.Fidelity);

    /// <summary>
    /// The rms error that rounding the taps adds to the response, as a share of the tightest limit on that. It is
    /// infinite where the filter has no limits of its own.
    /// </summary>
    public double EstimateRoundingShare(int fractionBits)
    {
        double variance = _ideal.Count(tap => tap != 0) * FixedPointLimits.RoundingVariance;
        double error = Math.ScaleB(Math.Sqrt(variance), -fractionBits) * Math.Pow(10, -design.GainDb / 20);
        return error / FindAmplitudeLimits()?.Tightest ?? double.PositiveInfinity;
    }

    /// <summary>The design's own taps, if they are short whole numbers already.</summary>
    public RoundedTaps? Exact()
    {
        int maxBits = FractionBitsWithin(MaxExactBits + 1, MaxSumBits);
        for (int bits = 0; bits <= maxBits; bits++)
        {
            if (_ideal.All(tap => double.IsInteger(Math.ScaleB(tap, bits))))
            {
                return Round(bits, ResponseGuarantee.DefaultFloorDb);
            }
        }

        return null;
    }

    /// <summary>Rounds each tap to nearest. The result may break the limits.</summary>
    public RoundedTaps Round(int fractionBits) => Round(fractionBits, MeasureFloorDb());

    /// <summary>
    /// The rounded taps, or others near them where only those keep the limits; null where none are found that do.
    /// </summary>
    public RoundedTaps? RoundWithinLimits(int fractionBits) => RoundWithinLimits(fractionBits, MeasureFloorDb());

    /// <summary>
    /// Taps that keep the limits with the guarantee's default floor, or else the plainly rounded taps, which do not.
    /// </summary>
    public RoundedTaps Nearest(int fractionBits) =>
        RoundWithinLimits(fractionBits, ResponseGuarantee.DefaultFloorDb)
        ?? Round(fractionBits, ResponseGuarantee.DefaultFloorDb);

    /// <summary>The taps with the fewest fraction bits that keep the limits; null where none do.</summary>
    public RoundedTaps? Shortest()
    {
        RoundedTaps? best = ShortestByRounding();
        while (best is { FractionBits: > 0 })
        {
            if (RoundWithinLimits(best.FractionBits - 1) is not { } shorter)
            {
                break;
            }

            best = shorter;
        }

        return best;
    }

    /// <summary>Moves taps back towards the design, for a target where all taps of one width cost the same.</summary>
    public RoundedTaps RaiseFidelity(RoundedTaps taps)
    {
        if (limits.Fidelity.Db is null)
        {
            return taps;
        }

        double plainlyRoundedDb = Round(taps.FractionBits).Fidelity.Db;
        while (taps.Fidelity.Db + MinFidelityGainDb < plainlyRoundedDb)
        {
            FidelityLimit higher = limits.Fidelity with { Db = taps.Fidelity.Db + MinFidelityGainDb };
            var stricter = new TapQuantiser(filter, design, limits with { Fidelity = higher });
            if (stricter.RoundWithinLimits(taps.FractionBits, MeasureFloorDb()) is not { } closer)
            {
                break;
            }

            taps = closer;
        }

        return taps;
    }

    /// <summary>
    /// Gives taps at least as many fraction bits as they have, and moves them to values that share adders. The result
    /// is null where they may not move, or then break the limits.
    /// </summary>
    public RoundedTaps? Thin(RoundedTaps start, int fractionBits)
    {
        if (fractionBits > MaxFractionBits || TrackErrors(fractionBits) is not { } errors)
        {
            return null;
        }

        ImmutableArray<long> codes = [.. start.Codes.Select(code => code << (fractionBits - start.FractionBits))];
        RoundedTaps taps = Judge(new TapThinning(errors).Run(codes), fractionBits, MeasureFloorDb());
        return KeepsLimits(taps) ? taps : null;
    }

    /// <summary>Bisects for the fewest fraction bits at which plain rounding keeps the limits.</summary>
    public RoundedTaps? ShortestByRounding()
    {
        int failingBits = Math.Max(-Math.ILogB(_ideal.Max(Math.Abs)) - 1, -1);
        int passingBits = MaxFractionBits + 1;
        RoundedTaps? best = null;
        while (passingBits - failingBits > 1)
        {
            RoundedTaps taps = Round((failingBits + passingBits) / 2);
            if (KeepsLimits(taps))
            {
                passingBits = taps.FractionBits;
                best = taps;
            }
            else
            {
                failingBits = taps.FractionBits;
            }
        }

        return best;
    }

    private RoundedTaps? RoundWithinLimits(int fractionBits, double floorDb)
    {
        RoundedTaps rounded = Round(fractionBits, floorDb);
        if (KeepsLimits(rounded))
        {
            return rounded;
        }

        if (TrackErrors(fractionBits) is not { } errors || new TapSearch(errors).Run() is not { } codes)
        {
            return null;
        }

        RoundedTaps moved = Judge(codes, fractionBits, floorDb);
        return KeepsLimits(moved) ? moved : null;
    }

    private RoundedTaps Round(int fractionBits, double floorDb)
    {
        if (fractionBits < 0)
        {
            throw new CannotMeetException(
                "gain",
                $"taps as large as {Quantity.Rounded(_ideal.Max(Math.Abs))} do not fit a word",
                "Lower the gain, or scale the taps down."
            );
        }

        ImmutableArray<long> codes = [.. _ideal.Select(tap => (long)Math.Round(Math.ScaleB(tap, fractionBits)))];
        return Judge(codes, fractionBits, floorDb);
    }

    private RoundedTaps Judge(ImmutableArray<long> codes, int fractionBits, double floorDb)
    {
        var linear = new Fir([.. codes.Select(code => Math.ScaleB(code, -fractionBits))], design.SampleRate);
        var response = ResponseGuarantee.Measure(filter.Request, design, linear, limits.ToleranceDb, floorDb);
        return new(codes, fractionBits, linear, response, Fidelity.Measure(design, linear));
    }

    /// <summary>Null where taps may not be moved.</summary>
    private TapErrors? TrackErrors(int fractionBits) =>
        FindAmplitudeLimits() is { } own ? TapErrors.Track(design, own, limits.Fidelity, fractionBits) : null;

    /// <summary>
    /// Null unless the phase is linear, and the filter has a mask or an envelope that the design keeps.
    /// </summary>
    private AmplitudeLimits? FindAmplitudeLimits()
    {
        _amplitudeLimits ??= new(() => Fir.SymmetryOf(_ideal) == 0 ? null : RestateLimits());
        return _amplitudeLimits.Value;
    }

    private AmplitudeLimits? RestateLimits()
    {
        if (filter.Request.Fit(design) is { } fit)
        {
            return fit.IsMet ? AmplitudeLimits.Of(design, fit) : null;
        }

        GainEnvelope? envelope = filter.Request.Envelope(design, limits.ToleranceDb, MeasureFloorDb());
        return envelope?.MeasureMarginDb(hertz => design.At(hertz).MagnitudeDb, design.Grid) > 0
            ? AmplitudeLimits.Of(design, envelope)
            : null;
    }

    /// <summary>
    /// How far under the peak the stopband may rise to, where there is no mask. The guarantee's default alone would let
    /// short taps fill a deep stopband, so this follows the design's, as far as the samples' width can show it.
    /// </summary>
    private double MeasureFloorDb()
    {
        if (filter.Mask is not null)
        {
            return 0;
        }

        double deepestDb = Math.Max(DbPerBit * limits.SampleBits, ResponseGuarantee.DefaultFloorDb);
        _floorDb ??= Math.Clamp(MeasureSidelobeDepthDb() - 1, ResponseGuarantee.DefaultFloorDb, deepestDb);
        return _floorDb.Value;
    }

    /// <summary>How far the highest lobe of the stopband lies under the peak; 0 where there is no lobe.</summary>
    private double MeasureSidelobeDepthDb()
    {
        double[] depths = [.. design.Grid.Select(hertz => design.FindPeakDb() - design.At(hertz).MagnitudeDb)];
        bool IsSidelobe(double depth, int i)
        {
            double before = depths[Math.Max(i - 1, 0)];
            double after = depths[Math.Min(i + 1, depths.Length - 1)];
            return depth > design.HeldDb && depth <= Math.Min(before, after);
        }

        return depths.Where(IsSidelobe).DefaultIfEmpty(0).Min();
    }
}
