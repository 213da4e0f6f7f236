using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Proofs;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// Turns plans into datapaths: it lays out the network, chooses its coefficients, fits the word lengths and prices the
/// result. Plans that differ only in their words share their coefficients.
/// </summary>
internal sealed class PlanBuilder(SectionGoal goal, FixedPointOptions options)
{
    // The work for each section, in the operations that proofs count: of building and pricing a graph, and of the
    // bookkeeping in a search for short coefficients.
    private const double GraphWorkPerSection = 400_000;
    private const double ShorteningWorkPerSection = 4 * GraphWorkPerSection;

    private readonly Dictionary<(DigitalDesign Design, double GuardBand), GainLimits> _limits = [];
    private readonly Dictionary<Plan, RoundedNetwork> _networks = [];

    /// <summary>
    /// About how many operations it has taken. The search stops by this and not by the clock, so that every machine
    /// finds the same datapath.
    /// </summary>
    public double Work { get; private set; }

    /// <exception cref="CannotMeetException">No coefficients, or no word lengths, keep the limits.</exception>
    public BuiltPlan Build(Plan plan)
    {
        RoundedNetwork rounded = RoundedNetworkFor(plan.WithoutWordChoices());
        var reported = ReportedFilter.Estimate(rounded, plan.Design, options.SampleBits);
        var wordLengths = new WordLengthSearch(
            goal.Front,
            rounded,
            options,
            plan,
            reported.SlackLsb * goal.Front.PeakGain
        );
        try
        {
            (Datapath datapath, DatapathProof proof) = wordLengths.Run();
            return new(plan, reported, datapath, proof, options.Costs.Of(goal.Front.Before(datapath, proof)));
        }
        finally
        {
            // A plan that is refused has taken work too.
            Work += wordLengths.Work + (GraphWorkPerSection * rounded.Network.Sections.Length);
        }
    }

    private RoundedNetwork RoundedNetworkFor(Plan plan)
    {
        if (!_networks.TryGetValue(plan, out RoundedNetwork? rounded))
        {
            rounded = ChooseCoefficients(plan);
            _networks[plan] = rounded;
        }

        return rounded;
    }

    private RoundedNetwork ChooseCoefficients(Plan plan)
    {
        SectionNetwork network = plan.ToNetwork();
        var search = new CoefficientSearch(network, plan.Design, LimitsFor(plan), options.Costs);
        RoundedNetwork? rounded = plan switch
        {
            { AnnealingSeed: int seed } => search.Anneal(RoundedNetworkFor(plan with { AnnealingSeed = null }), seed),
            { HasShortCoefficients: true } => search.FindShort(),
            _ => search.FindLong(negligibleShare: Math.ScaleB(1, -options.SampleBits)),
        };

        Work += search.Work + (plan.HasShortCoefficients ? ShorteningWorkPerSection * network.Sections.Length : 0);
        return rounded ?? throw ResponseGuarantee.Refusal(goal.Whole);
    }

    private GainLimits LimitsFor(Plan plan)
    {
        if (!_limits.TryGetValue((plan.Design, plan.GuardBand), out GainLimits? limits))
        {
            // Without a fidelity to keep, a processor still stays near the design, which costs it little.
            bool followsDesign = !options.IsHardware && plan.HasShortCoefficients && options.Fidelity.Db is null;
            limits = new GainLimitSampler(goal.For(plan.Design), options, plan.GuardBand, followsDesign).Sample();
            _limits[(plan.Design, plan.GuardBand)] = limits;
        }

        return limits;
    }
}
