using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Fractional;

/// <summary>
/// A filter of no finite order, such as a transmission line or a fractional derivative. "Irrational" means just that
/// wherever this code uses it: the transfer function is no ratio of polynomials. The filter's responses are exact, and
/// what targets build is an approximation.
/// </summary>
internal sealed record IrrationalFilter(IrrationalModel Model, IrrationalOptions Options)
    : FilterRequest(Options.SampleRate, Options.GainDb)
{
    public const double DefaultToleranceDb = 0.1;

    public override string FamilyKey => Model.FamilyKey;

    public override string? BandKey => Model.BandKey;

    public override Mask? Mask => null;

    public override bool HasAnalogForm => Model is TwoPort;

    public override bool IsFir => Options.Taps is not null;

    public override CannotMeetException? DigitalObstacle => Options is { Taps: null, Band: null } ? NeedsSize : null;

    /// <summary>Whether it is the voltage across a short, which is always 0.</summary>
    public bool IsSilent => Model is TwoPort { Quantity: PortQuantity.Transfer, Ends.LoadOhms: 0 };

    /// <summary>The tolerance of the digital filter.</summary>
    public double ToleranceDb => Options.ToleranceDb ?? Options.TargetToleranceDb ?? DefaultToleranceDb;

    private static CannotMeetException NeedsSize =>
        CannotMeetException.OutOfRange(
            "taps",
            "this filter has no finite order, so digital use needs taps (to truncate it, "
                + "like taps = 64) or fit (a band to follow, like fit = [\"20 Hz\", \"5 kHz\"])",
            "Add one."
        );

    /// <summary>The exact response. An operator without a sample rate counts its time in samples.</summary>
    public override ExactResponse Design() =>
        SampleRate is null && Model is TwoPort port ? AnalogResponseOf(port) : SampledAt(SampleRate ?? 1);

    public override AnalogResponse? DesignAnalog() => Model is TwoPort port ? AnalogResponseOf(port) : null;

    public override ApproximatedDesign ToDigital(IDesign primary)
    {
        if (DigitalObstacle is { } obstacle)
        {
            throw obstacle;
        }

        RequireOutput();
        var exact = (SampledResponse)primary;
        SampledAnalysis analysis = Analyse(exact);
        Approximation approximation = Options switch
        {
            { Taps: { } taps } => Truncation.Truncate(Model, exact, taps, ToleranceDb),
            { Band: { } band } => FitOver(band, analysis),
            _ => throw NeedsSize,
        };
        return new(approximation.Design, approximation, analysis);
    }

    public Stability FindStability(IDesign exact) => Model.StabilityOf(exact as SampledResponse);

    /// <summary>Finds whether the digital model is stable, and how far it lies from the analog response.</summary>
    public SampledAnalysis Analyse(SampledResponse exact)
    {
        AnalogResponse? analog = IsSilent ? null : DesignAnalog();
        ModelError? error = analog is null ? null : ModelError.Measure(exact, analog, Options.Band, ToleranceDb);
        return new(exact, FindStability(exact), error);
    }

    /// <summary>Refuses to build what is always 0.</summary>
    public void RequireOutput()
    {
        if (IsSilent)
        {
            throw new CannotMeetException(
                "load",
                "the voltage across a short is 0, so there is no filter to build",
                "Set quantity = \"current\", or give the load a resistance."
            );
        }
    }

    /// <summary>The stability in words; and unless the filter is stable, what building makes of it.</summary>
    public string Verdict(Stability stability) =>
        Outcome(stability) is { } outcome ? $"{stability}; {outcome}" : stability.ToString();

    public override string Headline(IDesign design)
    {
        if (Model is Operator && SampleRate is null)
        {
            return $"{Model.Title}, in samples";
        }

        string size = design is ApproximatedDesign finite ? $", {finite.Approximation.Size}" : "";
        return DesignText.Headline(Model.Title + size, design.SampleRate, design.GainDb);
    }

    public override IEnumerable<Fact> Facts(IDesign design) =>
        design switch
        {
            ApproximatedDesign finite => FactsOf(finite.Analysis, finite.Approximation),
            SampledResponse exact => FactsOf(Analyse(exact)),
            _ => [.. Model.Facts(sampleRate: null), new("Stability", FindStability(design).ToString())],
        };

    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built)
    {
        var finite = (ApproximatedDesign)design;
        return FactsOf(finite.Analysis, finite.Approximation.AsBuilt(built.Coefficients, finite.Analysis.Exact));
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) =>
        ("tolerance", "Raise the tolerance.");

    private AnalogResponse AnalogResponseOf(TwoPort port) => new(port, View(sampleRate: null));

    private SampledResponse SampledAt(double rate) =>
        new(Model.Series(rate), rate, GainDb, View(rate), (Model as TwoPort)?.ArrivalSeconds ?? 0);

    private IEnumerable<Fact> FactsOf(SampledAnalysis analysis, Approximation approximation) =>
        [.. FactsOf(analysis), .. approximation.Facts, .. approximation.Scaling(Model.Unit)];

    private List<Fact> FactsOf(SampledAnalysis analysis)
    {
        List<Fact> facts = [.. Model.Facts(analysis.Exact.Rate), new("Stability", analysis.Stability.ToString())];
        if (Outcome(analysis.Stability) is { } outcome)
        {
            facts.Add(new("Approximation", outcome));
        }

        facts.AddRange(analysis.ModelError?.Facts ?? []);
        return facts;
    }

    /// <summary>What approximating makes of a filter that is not stable; null for one that is.</summary>
    private string? Outcome(Stability stability)
    {
        if (stability.Kind == StabilityKind.Stable)
        {
            return null;
        }

        if (SampleRate is null && Model is TwoPort)
        {
            return "its frequency response is the formula's value";
        }

        if (Options.Taps is { } taps)
        {
            string flaw =
                stability.Kind == StabilityKind.Marginal
                    ? "whose error is greatest near that frequency"
                    : "whose frequency response is not the formula's";
            return Invariant($"with taps it becomes a stable FIR filter, exact for the first {taps} samples, {flaw}");
        }

        if (Options.Band is not null)
        {
            return "with fit it becomes a stable filter that follows the formula only inside the band";
        }

        return "with taps it would become a stable FIR filter of its first weights, "
            + "and with fit a stable filter that follows the formula inside a band";
    }

    private RationalFit FitOver(FrequencyRange band, SampledAnalysis analysis)
    {
        try
        {
            return RationalFit.Fit(Model, analysis.Exact, band, ToleranceDb);
        }
        catch (CannotMeetException refusal) when (refusal.Key == "fit" && FitAdvice(band, analysis) is { } advice)
        {
            throw refusal.WithAdvice(advice);
        }
    }

    /// <summary>The likeliest reason why no fit was found; null if none is known.</summary>
    private string? FitAdvice(FrequencyRange band, SampledAnalysis analysis)
    {
        if (analysis.Stability.Kind == StabilityKind.Unstable)
        {
            return "The filter is unstable, and a stable one can follow it only over a narrow band.";
        }

        SampledResponse exact = analysis.Exact;
        if (band.Low == 0 && exact.Gain(0).Magnitude < 1e-3 * exact.Gain(1e-4 * band.High).Magnitude)
        {
            return "The response falls without end towards 0 Hz, so start the band above that.";
        }

        if (analysis.Stability.Kind == StabilityKind.Marginal)
        {
            return $"The filter is {analysis.Stability}.";
        }

        return Model switch
        {
            Line line when line.Rule == Discretization.Bilinear =>
                "The bilinear transform stretches a line's delay without end, so another discretization helps too.",
            Line { IsLoaded: true } => "Every echo costs poles, so ends that match the line help too.",
            _ => null,
        };
    }

    /// <summary>The model's own view, widened to hold the band of a fit.</summary>
    private FrequencyRange View(double? sampleRate)
    {
        FrequencyRange view = Model.View(sampleRate);
        if (Options.Band is not { } band)
        {
            return view;
        }

        double belowBand = band.Low > 0 ? band.Low / 3 : band.High / 100;
        return new(Math.Min(view.Low, belowBand), Math.Max(view.High, band.High));
    }
}
