using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Fractional;

/// <summary>What a specification says of an irrational filter beside its formula.</summary>
/// <param name="SampleRate">In hertz.</param>
/// <param name="GainDb">Scales the digital filter.</param>
/// <param name="Taps">How many weights to keep.</param>
/// <param name="Band">Over which to fit.</param>
/// <param name="ToleranceDb">Null where the specification gives none.</param>
internal sealed record IrrationalOptions(
    double? SampleRate,
    double GainDb,
    int? Taps,
    FrequencyRange? Band,
    double? ToleranceDb
)
{
    /// <summary>The tightest of the digital targets', which stands in for the filter's own.</summary>
    public double? TargetToleranceDb { get; init; }
}

/// <summary>A filter of no finite order. Its responses are exact, and what targets build is an approximation.</summary>
internal sealed class IrrationalFilter(IrrationalModel model, IrrationalOptions options) : FilterDesign
{
    public const double DefaultToleranceDb = 0.1;

    public IrrationalModel Model => model;

    public IrrationalOptions Options => options;

    public override string FamilyKey => model.FamilyKey;

    public override string? BandKey => model.BandKey;

    public override double? SampleRate => options.SampleRate;

    public override Mask? Mask => null;

    /// <summary>
    /// The digital model. An operator always has one: without a sample rate, its time is counted in samples.
    /// </summary>
    public SampledResponse? Sampled =>
        field ??= (options.SampleRate ?? (model is TwoPort ? null : 1)) is { } rate
            ? new(model.Series(rate), rate, options.GainDb, View(rate), (model as TwoPort)?.ArrivalSeconds ?? 0)
            : null;

    /// <summary>Null for an operator.</summary>
    public override AnalogResponse? AnalogForm => field ??= model is TwoPort port ? new(port, View(null)) : null;

    public override ExactResponse Primary => (ExactResponse?)Sampled ?? AnalogForm!;

    /// <summary>Null unless there is a sample rate, and either taps or a band.</summary>
    public Approximation? Approximation =>
        field ??= options switch
        {
            { SampleRate: null } => null,
            { Taps: { } taps } => Truncation.Of(model, (SampledResponse)RequireOutput(), taps, ToleranceDb),
            { Band: { } band } => Fitted(band),
            _ => null,
        };

    public override DigitalDesign? Digital =>
        options.SampleRate is null ? null : Approximation?.Design ?? throw NeedsSize;

    public Stability Stability => field ??= model.StabilityOf(Sampled);

    /// <summary>Null unless there is both a digital and an analog response.</summary>
    public ModelError? ModelError =>
        field ??=
            (Sampled, AnalogForm) is ({ } digital, { } analog) && !IsSilent
                ? ModelError.Of(digital, analog, options.Band, ToleranceDb)
                : null;

    /// <summary>The voltage across a short.</summary>
    public bool IsSilent => model is TwoPort { Quantity: PortQuantity.Transfer, Ends.LoadOhms: 0 };

    /// <summary>The stability, and unless it is stable, what building makes of it.</summary>
    public string Verdict => Outcome is null ? Stability.ToString() : $"{Stability}; {Outcome}";

    private string? Outcome =>
        (options, Stability.Kind) switch
        {
            (_, StabilityKind.Stable) => null,
            ({ SampleRate: null }, _) when model is TwoPort => "its frequency response is the formula's value",
            ({ Taps: { } taps }, var kind) => Invariant(
                $"with taps it becomes a stable FIR filter, exact for the first {taps} samples, "
            )
                + (
                    kind == StabilityKind.Marginal
                        ? "whose error is greatest near that frequency"
                        : "whose frequency response is not the formula's"
                ),
            ({ Band: not null }, _) =>
                "with fit it becomes a stable filter that follows the formula only inside the band",
            _ => "with taps it would become a stable FIR filter of its first weights, "
                + "and with fit a stable filter that follows the formula inside a band",
        };

    public static CannotMeetException NeedsSize =>
        CannotMeetException.OutOfRange(
            "taps",
            "this filter has no finite order, so digital use needs taps (to truncate it, "
                + "like taps = 64) or fit (a band to follow, like fit = [\"20 Hz\", \"5 kHz\"])",
            "Add one."
        );

    /// <summary>For the digital side.</summary>
    public double ToleranceDb => options.ToleranceDb ?? options.TargetToleranceDb ?? DefaultToleranceDb;

    public override string Headline(IDesign design) =>
        model is Operator && options.SampleRate is null
            ? $"{model.Title}, in samples"
            : DesignText.Headline(
                design is DigitalDesign ? $"{model.Title}, {Approximation!.Size}" : model.Title,
                design.SampleRate,
                design.GainDb
            );

    public override IEnumerable<Fact> Facts(IDesign design) =>
        Facts(design, design is DigitalDesign ? Approximation : null);

    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built) =>
        Facts(design, Approximation!.AsBuilt(built.Coefficients, Sampled!));

    private IEnumerable<Fact> Facts(IDesign design, Approximation? approximation) =>
        [
            .. model.Facts(design.SampleRate),
            new("Stability", (design.SampleRate is null ? model.StabilityOf(null) : Stability).ToString()),
            .. design.SampleRate is not null && Outcome is { } outcome
                ? [new Fact("Approximation", outcome)]
                : Array.Empty<Fact>(),
            .. design.SampleRate is null ? [] : ModelError?.Facts ?? [],
            .. approximation?.Facts.Concat(approximation.Scaling(model.Unit)) ?? [],
        ];

    public override void RequireMask(IDesign design)
    {
        // There is no mask to miss.
    }

    public override (string Key, string Remedy) MoreMargin() => ("tolerance", "Raise the tolerance.");

    /// <summary>Refuses to build what is always 0.</summary>
    public ExactResponse RequireOutput() =>
        IsSilent
            ? throw new CannotMeetException(
                "load",
                "the voltage across a short is 0, so there is no filter to build",
                "Set quantity = \"current\", or give the load a resistance."
            )
            : Primary;

    private RationalFit Fitted(FrequencyRange band)
    {
        try
        {
            return RationalFit.Of(model, (SampledResponse)RequireOutput(), band, ToleranceDb);
        }
        catch (CannotMeetException refusal) when (refusal.Key == "fit" && FitAdvice(band) is { } advice)
        {
            throw refusal.WithAdvice(advice);
        }
    }

    private string? FitAdvice(FrequencyRange band) =>
        Stability.Kind == StabilityKind.Unstable
            ? "The filter is unstable, and a stable one can follow it only over a narrow band."
        : band.Low == 0 && Primary.Gain(0).Magnitude < 1e-3 * Primary.Gain(1e-4 * band.High).Magnitude
            ? "The response falls without end towards 0 Hz, so start the band above that."
        : Stability.Kind == StabilityKind.Marginal ? $"The filter is {Stability}."
        : model is Line { Rule: var rule } && rule == Discretization.Bilinear
            ? "The bilinear transform stretches a line's delay without end, so another discretization helps too."
        : model is Line { IsLoaded: true } ? "Every echo costs poles, so ends that match the line help too."
        : null;

    private FrequencyRange View(double? sampleRate)
    {
        FrequencyRange view = model.View(sampleRate);
        return options.Band is { } band
            ? new(Math.Min(view.Low, band.Low > 0 ? band.Low / 3 : band.High / 100), Math.Max(view.High, band.High))
            : view;
    }
}
