using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Resamplers;

/// <summary>A change of rate within a low-pass mask, whose stages FilterGen chooses.</summary>
/// <param name="Rate">The ratio of the two rates, in lowest terms; not 1.</param>
/// <param name="Limits">The mask of the equivalent filter. Its stopband starts under half that filter's rate.</param>
/// <param name="AllowsAnyPhase">Whether recursive stages may be used.</param>
/// <param name="RateHz">The rate of the equivalent filter, which is Up times the input's.</param>
/// <param name="GainDb">The nominal gain.</param>
internal sealed record Resampler(RateChange Rate, Mask Limits, bool AllowsAnyPhase, double RateHz, double GainDb)
    : DirectFilter(RateHz, GainDb)
{
    public const string Name = "resampler";

    /// <summary>
    /// The limit on the smaller of the two factors, which is the number of phases in a table of taps.
    /// </summary>
    public const int MaxPhases = 1024;

    public const double MaxAttenuationDb = 160;

    public const double MinRippleDb = 1e-5;

    // So many plans are designed and compared, and more only while none has met the mask.
    private const int ComparedPlans = 4;
    private const int MaxTriedPlans = 12;

    public static (string Key, string Remedy) LooserMask =>
        ("attenuation", "Ask for less attenuation, or allow more ripple.");

    public double PassHz => Limits.PassEdges[0];

    public double StopHz => Limits.StopEdges[0];

    public double TransitionHz => StopHz - PassHz;

    public double InputRate => RateHz / Rate.Up;

    public double OutputRate => RateHz / Rate.Down;

    public override string FamilyKey => Name;

    public override string BandKey => Band.Lowpass.Key();

    public override Mask Mask => Limits;

    public override bool HasSections => false;

    /// <summary>Of the plans that promise the least work, the one that has it. A target may take another.</summary>
    public override SteppedDesign Design()
    {
        (SteppedDesign? Design, double Work) best = (null, double.PositiveInfinity);
        foreach ((int rank, RatePlan plan) in PlanList.For(this).Take(MaxTriedPlans).Index())
        {
            if (best.Design is not null && (rank >= ComparedPlans || StepSizes.EstimateWork(plan) > best.Work))
            {
                break;
            }

            if (plan.Design() is not { } design)
            {
                continue;
            }

            double work = StepSizes.Work(plan, design);
            if (work < best.Work && Fit(design)!.IsMet)
            {
                best = (design, work);
            }
        }

        return best.Design ?? throw TooSharp();
    }

    /// <summary>The refusal of a mask that no plan meets.</summary>
    public CannotMeetException TooSharp() =>
        new(
            "passband",
            $"no plan is in reach for a transition of only {Quantity.Hertz(TransitionHz)} at these rates",
            "Lower the passband, raise the stopband, or relax the ripple or the attenuation."
        );

    public override IEnumerable<Fact> Facts(IDesign design) => DesignText.Facts(Limits);

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) => LooserMask;

    protected override string Title(DigitalDesign design) => $"Resampler from {RateText.Rates(InputRate, OutputRate)}";
}
