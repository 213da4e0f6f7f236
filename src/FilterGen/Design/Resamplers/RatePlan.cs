using FilterGen.Design.Masks;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;

namespace FilterGen.Design.Resamplers;

/// <summary>
/// A way to split a resampler into steps, and its mask among them. The core is the step that makes the mask's own
/// transition. Each further step only removes what the inner ones let through. docs/planner.md has the method.
/// </summary>
internal sealed class RatePlan
{
    // The share of the ripple that the steps use, and the share of that which goes to the sharpest general FIR step.
    private const double UsedShare = 0.99;
    private const double SharpestShare = 0.7;

    // The most of the ripple that a CIC's droop may take where no step makes it good.
    private const double MaxDroopShare = 0.8;

    // A Nyquist filter's passband is given this many times the ripple that its stopband leaves it with.
    private const double TiedRippleRatio = 2;

    private readonly ImmutableArray<double> _ripplesDb;

    private RatePlan(Resampler resampler, ImmutableArray<StepShape> steps, bool endsAtCore, Cic? cic)
    {
        Resampler = resampler;
        Steps = steps;
        EndsAtCore = endsAtCore;
        Cic = cic;
        Corrector = FirstOf(StepKind.Fir);
        _ripplesDb = ShareRipple();
    }

    public Resampler Resampler { get; }

    /// <summary>From the core outwards. Only the last may be a CIC.</summary>
    public ImmutableArray<StepShape> Steps { get; }

    /// <summary>Whether a signal passes the core last, as in a decimator, and not first.</summary>
    public bool EndsAtCore { get; }

    /// <summary>
    /// The last step's filter, if that is a CIC. It is known first, since another step corrects its droop.
    /// </summary>
    public Cic? Cic { get; }

    /// <summary>The index of the sharpest general FIR step, which corrects that droop; -1 if there is none.</summary>
    public int Corrector { get; }

    /// <summary>The index of the step that takes the gain.</summary>
    public int GainStep => Math.Max(Corrector, 0);

    /// <summary>The droop that stays in the passband.</summary>
    private double DroopDb => Corrector < 0 ? -Cic?.At(Resampler.PassHz).MagnitudeDb ?? 0 : 0;

    /// <summary>Null where these steps cannot meet the mask at any length.</summary>
    public static RatePlan? Of(Resampler resampler, ImmutableArray<StepShape> steps, bool endsAtCore)
    {
        if (steps[^1].Kind != StepKind.Cic)
        {
            return new(resampler, steps, endsAtCore, cic: null);
        }

        RatePlan? plan = CicOrder.Choose(resampler, steps[^1], isCore: steps.Length == 1) is { } cic
            ? new(resampler, steps, endsAtCore, cic)
            : null;
        return plan?.DroopDb <= MaxDroopShare * resampler.Limits.RippleDb ? plan : null;
    }

    /// <summary>The index of the innermost step of a kind; -1 if there is none.</summary>
    public int FirstOf(StepKind kind) => Steps.Select(step => step.Kind).ToList().IndexOf(kind);

    /// <summary>How far a step's passband may vary. It is centred on 0 dB.</summary>
    public double RippleDb(int step) => _ripplesDb[step];

    /// <summary>What a step and those inside it must reach together, since the outer ones may have some gain.</summary>
    public double AttenuationDb(int step) => Resampler.Limits.AttenuationDb + (_ripplesDb.Skip(step + 1).Sum() / 2);

    /// <summary>Puts a value for each step in the order that a signal passes them, or back again.</summary>
    public ImmutableArray<T> Reordered<T>(IEnumerable<T> values) => EndsAtCore ? [.. values.Reverse()] : [.. values];

    /// <summary>
    /// The designs of the next step: the shortest, and then some with more margin. There are none if it cannot be made.
    /// </summary>
    /// <param name="inner">The steps so far, from the core outwards.</param>
    public IEnumerable<RateStep> DesignNext(IReadOnlyList<RateStep> inner)
    {
        StepShape shape = Steps[inner.Count];
        double gainDb = inner.Count == GainStep ? Resampler.GainDb : 0;
        if (shape.Kind == StepKind.Cic)
        {
            var cic = new CicFilter(Cic!.Count, Cic.Length, Cic.SampleRate, gainDb);
            return [new(shape.Rate, new(cic, cic.Design()))];
        }

        var request = new StepFilter(new StepLimits(this, inner), gainDb);
        return request.DesignAll().Select(design => new RateStep(shape.Rate, new DesignedFilter(request, design)));
    }

    /// <summary>The whole, with each step at its shortest; null if one cannot be made.</summary>
    public SteppedDesign? Design()
    {
        List<RateStep> steps = [];
        while (steps.Count < Steps.Length && DesignNext(steps).FirstOrDefault() is { } next)
        {
            steps.Add(next);
        }

        return steps.Count == Steps.Length ? Join(steps) : null;
    }

    /// <summary>The whole of some designed steps, which are given from the core outwards.</summary>
    public SteppedDesign Join(IEnumerable<RateStep> steps) =>
        SteppedDesign.Of(Reordered(steps), [Resampler.PassHz, Resampler.StopHz]);

    /// <summary>Half-band and Nyquist steps need little, and general FIR steps share the rest.</summary>
    private ImmutableArray<double> ShareRipple()
    {
        Mask mask = Resampler.Limits;
        double totalDb = UsedShare * (mask.RippleDb - DroopDb);
        double equalDb = totalDb / Steps.Length;
        double TiedDb(StepShape step)
        {
            double deviation = TiedRippleRatio * step.Factor * Math.Pow(10, -mask.AttenuationDb / 20);
            return Corrector < 0 ? equalDb : Math.Min(40 * Math.Log10(1 + deviation), equalDb);
        }

        double[] shares = [.. Steps.Select(step => step.Kind is StepKind.Fir or StepKind.Cic ? 0 : TiedDb(step))];
        double restDb = totalDb - shares.Sum();
        int[] general = [.. Enumerable.Range(0, Steps.Length).Where(index => Steps[index].Kind == StepKind.Fir)];
        foreach (int index in general)
        {
            double share = index == Corrector ? SharpestShare : (1 - SharpestShare) / (general.Length - 1);
            shares[index] = general.Length == 1 ? restDb : share * restDb;
        }

        return [.. shares];
    }
}
