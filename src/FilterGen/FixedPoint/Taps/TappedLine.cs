using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Taps;

/// <summary>An FIR filter as an exact sum of whole taps times samples, rounded once.</summary>
internal sealed class TappedLine(DesignedFilter filter, DirectDesign design, FixedPointOptions options)
{
    public const string Key = "fir";

    /// <summary>The widest tap, which VHDL's integers and a 32-bit constant both hold.</summary>
    public const int MaxTapBits = 32;

    private const int ShortTapBits = 16;
    private const int MaxFractionBits = 62;

    // Taps that are whole numbers of so few bits were made for fixed point, and are kept as they are.
    private const int MaxExactBits = 24;

    private const double MaxRoundingShare = 0.4;

    // A smaller gain in fidelity is not worth another search.
    private const double MinGainDb = 2;

    private readonly ImmutableArray<double> _ideal = ((Fir)design.Coefficients).Taps;

    private MaskFit? Fit => field ??= filter.Request.Fit(design);

    private double FloorDb =>
        filter.Mask is null
            ? Math.Clamp(
                SidelobeDepthDb() - 1,
                ResponseGuarantee.DefaultFloorDb,
                Math.Max(6 * options.SampleBits, ResponseGuarantee.DefaultFloorDb)
            )
            : 0;

    private int Longest => FractionBits(MaxTapBits, sumBits: 64);

    private int? ShortTapFractionBits =>
        FractionBits(ShortTapBits, sumBits: 32) is var bits
        && options.SampleBits <= ShortTapBits
        && bits >= options.SampleBits - 4
            ? bits
            : null;

    /// <summary>
    /// A double word costs a small core dearly, but a few taps cannot outweigh rounding that fills the stopband.
    /// </summary>
    private bool LongerMayHelp =>
        options.Costs.FavoursSingleWordSums
        && (filter.Mask, ShortTapFractionBits) is ({ } mask, { } bits)
        && Math.ScaleB(Math.Sqrt(_ideal.Length * FixedPointOptions.RoundingVariance), -bits)
            < MaxRoundingShare * Math.Pow(10, (design.GainDb - mask.AttenuationDb) / 20);

    /// <summary>
    /// On a processor, 16-bit taps with a 32-bit sum where those keep the limits, if need be a few more of them, and
    /// otherwise the longest. For hardware, see <see cref="HardwareTaps"/>.
    /// </summary>
    public FixedPointFilter Realise()
    {
        if (
            options.WordBits is null
            && Exact() is null
            && new HardwareTaps(filter, options, options.Costs).Cheapest(design) is { } cheapest
        )
        {
            return cheapest;
        }

        if ((Exact() ?? (options.WordBits is null ? null : TryShortTaps())) is { } taps)
        {
            return Finish(taps, "");
        }

        IEnumerable<FixedPointFilter> longer =
            from other in LongerMayHelp ? filter.Alternatives() : []
            let line = new TappedLine(filter, (DirectDesign)other.Design, options)
            let brief = line.TryShortTaps()
            where brief is not null
            select line.Finish(brief, other.Phrase);
        return longer.FirstOrDefault() ?? Finish(Nearest(Longest), "");
    }

    /// <summary>Null unless taps for a 32-bit sum keep the response and the fidelity.</summary>
    private RoundedTaps? TryShortTaps() =>
        ShortTapFractionBits is { } bits && Searched(bits, FloorDb) is { } taps ? Closest(taps) : null;

    /// <summary>Moves taps back towards the design, for a target where all taps of one width cost the same.</summary>
    public RoundedTaps Closest(RoundedTaps taps)
    {
        if (options.Fidelity.Db is null)
        {
            return taps;
        }

        double plainDb = Rounded(taps.FractionBits, FloorDb).Fidelity.Db;
        while (taps.Fidelity.Db + MinGainDb < plainDb)
        {
            FidelityLimit tighter = options.Fidelity with { Db = taps.Fidelity.Db + MinGainDb };
            var line = new TappedLine(filter, design, options with { Fidelity = tighter });
            if (line.Searched(taps.FractionBits, FloorDb) is not { } closer)
            {
                break;
            }

            taps = closer;
        }

        return taps;
    }

    public FixedPointFilter Finish(RoundedTaps taps, string variation)
    {
        if (!taps.Response.Holds)
        {
            throw ResponseGuarantee.Refusal(filter, taps.Response.Detail);
        }

        if (!Keeps(taps))
        {
            throw FidelityLimit.Refusal(taps.Fidelity);
        }

        FixedPointFilter built = Build(taps);
        while (built.Headroom.RoundingAddsSaturation && taps.FractionBits < Longest)
        {
            taps = Rounded(taps.FractionBits + 1, FloorDb);
            built = Keeps(taps) ? Build(taps) : built;
        }

        return built.Proof.NoiseLsb > options.MaxNoiseLsb
            ? throw FixedPointOptions.RoundingIsTooLoud(built.Proof.NoiseLsb)
            : built with
            {
                Candidates =
                [
                    new(Key, variation, options.Costs.Of(built.Chain).Total, built.Proof.NoiseLsb, Loss: null),
                ],
            };
    }

    /// <summary>
    /// The most binary places that leave the taps, and any sum of them times samples, inside so many bits.
    /// </summary>
    public int FractionBits(int tapBits, int sumBits)
    {
        // The search may move every tap a little.
        double room = Math.Min(
            (Math.ScaleB(1, tapBits - 1) - 1 - TapSearch.MaxLsbs) / _ideal.Max(Math.Abs),
            (Math.ScaleB(1, sumBits - options.SampleBits) - 1 - (TapSearch.MaxLsbs * _ideal.Length))
                / _ideal.Sum(Math.Abs)
        );
        return room > 0 ? Math.Min(Math.ILogB(room), MaxFractionBits) : -1;
    }

    /// <summary>
    /// The rounded taps, or others near them where only those keep the mask; they may still break the response.
    /// </summary>
    public RoundedTaps Nearest(int fractionBits) =>
        Searched(fractionBits, ResponseGuarantee.DefaultFloorDb)
        ?? Rounded(fractionBits, ResponseGuarantee.DefaultFloorDb);

    /// <summary>The design's own taps, if they are short whole numbers already.</summary>
    public RoundedTaps? Exact() =>
        Enumerable
            .Range(0, Math.Max(FractionBits(MaxExactBits + 1, sumBits: 64) + 1, 0))
            .Cast<int?>()
            .FirstOrDefault(bits => _ideal.All(tap => double.IsInteger(Math.ScaleB(tap, bits!.Value))))
            is { } places
            ? Rounded(places, ResponseGuarantee.DefaultFloorDb)
            : null;

    private FixedPointFilter Build(RoundedTaps taps)
    {
        var sum = new ConvolutionKernel(
            new Convolution(taps.Codes),
            GraphInput.Sample(options.SampleBits),
            taps.FractionBits
        );
        var builder = new DatapathBuilder(options.SampleBits, sum.Output);
        Datapath datapath = builder.Finish(builder.StageInputs[0], "Round and saturate", taps.FractionBits);
        Structure structure = new(
            Key,
            [
                "The filter is",
                $"  {taps.Linear.Convention}",
                Invariant($"where h is the taps over 2^{taps.FractionBits}. The sum is exact, and is rounded once."),
            ]
        );
        return new(
            design,
            options,
            structure,
            taps.Linear,
            taps.Response,
            taps.Fidelity,
            new KernelChain([sum], new GraphKernel(datapath, new DatapathProof(datapath)))
        );
    }

    /// <summary>
    /// The same taps at so many places, moved to values that share adders; null where they may not move, or then miss.
    /// </summary>
    public RoundedTaps? Thinned(RoundedTaps start, int fractionBits)
    {
        if (fractionBits > Longest || ErrorsAt(fractionBits) is not { } errors)
        {
            return null;
        }

        ImmutableArray<long> codes = [.. start.Codes.Select(code => code << (fractionBits - start.FractionBits))];
        RoundedTaps taps = Judge(new TapThinning(errors).Run(codes), fractionBits, FloorDb);
        return Keeps(taps) ? taps : null;
    }

    /// <summary>Null where none keep the response and the fidelity.</summary>
    public RoundedTaps? Shortest()
    {
        double floorDb = FloorDb;
        (int failing, int passing, RoundedTaps? best) = (
            Math.Max(-Math.ILogB(_ideal.Max(Math.Abs)) - 1, -1),
            Longest + 1,
            null
        );
        while (passing - failing > 1)
        {
            RoundedTaps trial = Rounded((failing + passing) / 2, floorDb);
            (failing, passing, best) = Keeps(trial)
                ? (failing, trial.FractionBits, trial)
                : (trial.FractionBits, passing, best);
        }

        while (best is { FractionBits: > 0 } && Searched(best.FractionBits - 1, floorDb) is { } shorter)
        {
            best = shorter;
        }

        return best;
    }

    /// <summary>Null unless they keep the response and the fidelity.</summary>
    private RoundedTaps? Searched(int fractionBits, double floorDb)
    {
        RoundedTaps taps = Rounded(fractionBits, floorDb);
        if (!Keeps(taps) && ErrorsAt(fractionBits) is { } errors && new TapSearch(errors).Run() is { } found)
        {
            taps = Judge(found, fractionBits, floorDb);
        }

        return Keeps(taps) ? taps : null;
    }

    private bool Keeps(RoundedTaps taps) => taps.Response.Holds && options.Fidelity.IsMetBy(taps.Fidelity);

    /// <summary>Null where taps may not be moved: that needs a mask that the design meets, and symmetry.</summary>
    private TapErrors? ErrorsAt(int fractionBits) =>
        Fit is { IsMet: true } fit && Fir.SymmetryOf(_ideal) == 1
            ? new(design, fit, options.Fidelity, fractionBits)
            : null;

    private RoundedTaps Rounded(int fractionBits, double floorDb) =>
        fractionBits >= 0
            ? Judge([.. _ideal.Select(tap => (long)Math.Round(Math.ScaleB(tap, fractionBits)))], fractionBits, floorDb)
            : throw new CannotMeetException(
                "gain",
                $"taps as large as {Quantity.Rounded(_ideal.Max(Math.Abs))} do not fit a word",
                "Lower the gain, or scale the taps down."
            );

    private RoundedTaps Judge(ImmutableArray<long> codes, int fractionBits, double floorDb)
    {
        var linear = new Fir([.. codes.Select(code => Math.ScaleB(code, -fractionBits))], design.SampleRate);
        ResponseGuarantee response = ResponseGuarantee.Measure(
            filter.Request,
            design,
            linear,
            options.ToleranceDb,
            floorDb
        );
        return new(codes, fractionBits, linear, response, Fidelity.Measure(design, linear));
    }

    /// <summary>
    /// How far the highest lobe of the stopband lies under the peak. The guarantee alone would let short taps fill a
    /// deep one.
    /// </summary>
    private double SidelobeDepthDb()
    {
        double[] depths = [.. design.Grid.Select(hertz => design.PeakDb - design.At(hertz).MagnitudeDb)];
        return depths
            .Where(
                (depth, i) =>
                    depth > design.HeldDb
                    && depth <= Math.Min(depths[Math.Max(i - 1, 0)], depths[Math.Min(i + 1, depths.Length - 1)])
            )
            .DefaultIfEmpty(0)
            .Min();
    }
}

/// <summary>
/// Whole taps that stand for Codes / 2^FractionBits, and how well those keep the response and the design.
/// </summary>
internal sealed record RoundedTaps(
    ImmutableArray<long> Codes,
    int FractionBits,
    Fir Linear,
    ResponseGuarantee Response,
    Fidelity Fidelity
);
