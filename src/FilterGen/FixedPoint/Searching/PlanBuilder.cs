using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>A plan's datapath, with a quick proof.</summary>
internal sealed record Built(
    RoundedNetwork Network,
    ReportedFilter Reported,
    Datapath Datapath,
    DatapathProof Proof,
    Cost Cost
);

/// <summary>
/// Finds the coefficients and word lengths of plans, and throws <see cref="CannotMeetException"/> where there are none.
/// </summary>
internal sealed class PlanBuilder(DesignedFilter filter, FixedPointOptions options)
{
    // Building and pricing a graph, and laying out a section, in the operations that proofs count.
    private const double WorkOfASection = 400_000;

    private readonly Dictionary<(DigitalDesign, double), GainLimits> _limits = [];
    private readonly Dictionary<Plan, RoundedNetwork> _networks = [];

    /// <summary>
    /// About how many operations it has taken. The search stops by this and not by the clock, so that every machine
    /// finds the same.
    /// </summary>
    public double Work { get; private set; }

    public Built Build(Plan plan)
    {
        Plan linear = plan with
        {
            Truncates = false,
            StepBits = 0,
            FillsWords = false,
            SpareBits = 0,
            LongestChain = Plan.WholeChain,
        };
        RoundedNetwork network = Rounded(linear);
        var reported = new ReportedFilter(network, plan.Design, options.SampleBits);
        var words = new WordLengthSearch(network, options, plan, reported.SlackLsb);
        try
        {
            (Datapath datapath, DatapathProof proof) = words.Run();
            return new(network, reported, datapath, proof, options.Costs.Of(KernelChain.Of(datapath, proof)));
        }
        finally
        {
            Work += words.Work + (WorkOfASection * network.Sections.Length);
        }
    }

    private RoundedNetwork Rounded(Plan plan) => _networks.GetValueOrDefault(plan) ?? (_networks[plan] = Round(plan));

    private GainLimits LimitsFor(Plan plan)
    {
        if (!_limits.TryGetValue((plan.Design, plan.Reserve), out GainLimits? limits))
        {
            // Without a fidelity to keep, a processor still stays near the design, which costs it little.
            bool followsDesign = options.WordBits is not null && plan.IsShort && options.Fidelity.Db is null;
            limits = new(filter.Mask, plan.Design, options, plan.Reserve, followsDesign);
            _limits[(plan.Design, plan.Reserve)] = limits;
        }

        return limits;
    }

    private RoundedNetwork Round(Plan plan)
    {
        Network network = plan.ToNetwork()
            ?? throw new CannotMeetException(
                "structure",
                "this filter is not the sum or difference of two all-passes, "
                    + Invariant($"or has over {AllpassPair.MaxSections} sections"),
                "Use another structure, or a Butterworth, Chebyshev or elliptic filter of odd order."
            );
        GainLimits limits = LimitsFor(plan);
        var search = new CoefficientSearch(network, plan.Design, limits, options.Costs);
        RoundedNetwork? rounded =
            plan.Walk > 0 ? search.Annealed(Rounded(plan with { Walk = 0 }), plan.Walk)
            : plan.IsShort ? search.Short()
            : search.Full(Math.ScaleB(1, -options.SampleBits));
        Work += search.Work + (WorkOfASection * network.Parts.Length * (plan.IsShort ? 4 : 0));
        return rounded ?? throw ResponseGuarantee.Refusal(filter);
    }
}
