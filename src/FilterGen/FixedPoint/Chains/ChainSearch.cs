using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Searching;

namespace FilterGen.FixedPoint.Chains;

/// <summary>
/// Finds the datapath of a filter that has several kinds of kernel. The taps, running sums and combs are rounded first,
/// and as coarsely as the whole allows. The search for the sections, or for a last gain, then takes the error that
/// those have left. docs/chains.md describes it.
/// </summary>
internal static class ChainSearch
{
    private const int MaxAttempts = 8;

    // Where the front is too far from the design, each part must come at least so much nearer.
    private const double FidelityStepDb = 5;

    // The front leaves some of each limit to the sections: more where short coefficients make those cheaper.
    private const double ToleranceShare = 0.75;
    private const double ReserveForShortDb = 4;
    private const double ReserveForLongDb = 0.1;

    /// <exception cref="CannotMeetException">No datapath keeps the guarantees.</exception>
    public static FixedPointFilter Run(DesignedFilter filter, FixedPointOptions options)
    {
        ChainDesign design = filter.Design as ChainDesign ?? ChainOfOne(filter);
        PartlyBuilt started = RoundFront(filter.Request, design, options);
        DesignedFilter whole = filter with { Design = started.Whole };
        FixedPointFilter built = started.Sections is { } sections
            ? AddSections(new(whole, sections, started.Front), options)
            : new GainSearch(whole, started, options).Run();
        return built with
        {
            Design = started.HasOwnStages ? built.Design : filter.Design,
            Response = WithOwnLimits(built.Response, started.OwnLimits),
        };
    }

    /// <summary>The whole's guarantee, with the figures of the FIR kernel that is nearest to its own limits.</summary>
    private static ResponseGuarantee WithOwnLimits(ResponseGuarantee whole, ImmutableArray<ResponseGuarantee> own) =>
        own.MinBy(kernel => kernel.MarginDb) is { } tightest
            ? whole with
            {
                MarginDb = Math.Min(whole.MarginDb, tightest.MarginDb),
                Detail = $"{whole.Detail}; FIR taps: {tightest.Detail}",
            }
            : whole;

    /// <summary>
    /// A comb or a moving average alone. Rounding changes each later tooth or lobe as it does the first, so the search
    /// looks at that one only, however long the filter is.
    /// </summary>
    private static ChainDesign ChainOfOne(DesignedFilter filter)
    {
        DigitalDesign design = filter.Design;
        double firstLobeHz = design.SampleRate / design.Coefficients.Order;
        var start = new DirectDesign(
            design.Coefficients,
            design.GainDb,
            [.. design.Grid.TakeWhile(hertz => hertz <= firstLobeHz)]
        );
        return ChainDesign.Of([StageDesign.Of(new ChainStage(Number: 1, Name: null, filter.Request), start)]);
    }

    private static PartlyBuilt RoundFront(FilterRequest request, ChainDesign design, FixedPointOptions options)
    {
        FixedPointOptions ofFront = request.HasSections ? LeavingRoomForSections(options) : options;
        FixedPointOptions ofParts = ofFront;
        for (int attempt = 1; ; attempt++)
        {
            PartlyBuilt started = new FrontSearch(design, ofParts).Run();
            bool isExact = started.LeastFidelityDb >= Fidelity.ExactDb;
            if (isExact || attempt == MaxAttempts || KeepsLimits(request, started, ofFront))
            {
                return started;
            }

            ofParts = ofParts with { Fidelity = new(started.LeastFidelityDb + FidelityStepDb, IsHard: true) };
        }
    }

    private static FixedPointOptions LeavingRoomForSections(FixedPointOptions options)
    {
        double reserveDb = options.Costs.CostGrowsWithCoefficientBits ? ReserveForShortDb : ReserveForLongDb;
        return options with
        {
            ToleranceDb = ToleranceShare * options.ToleranceDb,
            Fidelity = options.Fidelity with { Db = options.Fidelity.Db + reserveDb },
        };
    }

    /// <summary>Whether the whole keeps its limits while all that follows the front is exact.</summary>
    private static bool KeepsLimits(FilterRequest request, PartlyBuilt started, FixedPointLimits limits) =>
        limits.Fidelity.IsMetBy(Fidelity.Measure(started.Whole, started.Linear))
        && ResponseGuarantee.Measure(request, started.Whole, started.Linear, limits.ToleranceDb).Holds;

    private static FixedPointFilter AddSections(SectionGoal goal, FixedPointOptions options)
    {
        FixedPointFilter built = new DatapathSearch(goal, options).Run();
        Structure sections = built.Structure;
        return built with
        {
            Structure = sections with { Description = [.. goal.Front.Description, .. sections.Description] },
        };
    }
}
