using FilterGen.Datapaths.Searching;
using FilterGen.Datapaths.Taps;
using FilterGen.Design;

namespace FilterGen.Datapaths;

/// <param name="Key">The name in a specification and in reports.</param>
/// <param name="Description">Lines for the head of a generated file.</param>
internal sealed record Structure(string Key, ImmutableArray<string> Description)
{
    /// <summary>The key of each section's own structure.</summary>
    public ImmutableArray<string> Sections { get; init; } = [];
}

/// <summary>A digital design realised as a datapath that keeps the six guarantees.</summary>
internal sealed record FixedPointFilter(
    DigitalDesign Design,
    FixedPointOptions Options,
    Structure Structure,
    DigitalFilter Quantised,
    ResponseGuarantee Response,
    Fidelity Fidelity,
    Datapath Datapath,
    DatapathProof Proof
)
{
    private CompiledDatapath? _code;

    /// <summary>What the search considered, the winner first.</summary>
    public ImmutableArray<Candidate> Candidates { get; init; } = [];

    /// <summary>The greatest errors of gain and phase there, against the design.</summary>
    public Deviation PassbandError => Fidelity.InPassband(Design, Quantised, Response.Mask);

    public Headroom Headroom => new(Design, Datapath, Proof, Response.LatitudeDb);

    /// <summary>The cheapest that the search finds, by the target's costs.</summary>
    public static FixedPointFilter Realise(FilterDesign filter, FixedPointOptions options)
    {
        DigitalDesign design = filter.Digital
            ?? throw new ArgumentException("The filter has no sample rate.", nameof(filter));
        filter.RequireMask(design);
        if (options.MostPredictedNoiseLsb <= Math.Sqrt(FixedPointOptions.RoundingVariance))
        {
            throw FixedPointOptions.RoundingIsTooLoud(Math.Sqrt(FixedPointOptions.RoundingVariance));
        }

        options = options with { ToleranceDb = Math.Min(options.ToleranceDb, design.SpareDb) };
        return design switch
        {
            DirectDesign { Coefficients: Fir } direct => new TappedLine(filter, direct, options).Realise(),
            DirectDesign { Coefficients.Delay: > 0 } late => new DatapathSearch(filter, late.Undelayed, options)
                .Run()
                .Behind(late),
            _ => new DatapathSearch(filter, design, options).Run(),
        };
    }

    /// <summary>A channel at rest.</summary>
    public DatapathSimulator Start() =>
        (ReferenceEquals(_code?.Datapath, Datapath) ? _code : _code = new(Datapath, Proof.Ranges)).Start();

    /// <summary>With a design's delay line ahead of it, which changes nothing that is proved.</summary>
    private FixedPointFilter Behind(DigitalDesign late) =>
        this with
        {
            Design = late,
            Quantised = Quantised with { Delay = late.Coefficients.Delay },
            Datapath = Datapath with { Lag = late.Coefficients.Delay },
        };
}
