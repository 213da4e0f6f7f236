using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Design.Taps;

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

    /// <summary>The limit on the smaller of the two factors, which is the number of phases in a table of taps.</summary>
    public const int MaxPhases = 1024;

    public const double MaxAttenuationDb = 160;

    public const double MinRippleDb = 1e-5;

    public double InputRate => RateHz / Rate.Up;

    public double OutputRate => RateHz / Rate.Down;

    public override string FamilyKey => Name;

    public override string BandKey => Band.Lowpass.Key();

    public override Mask Mask => Limits;

    public override bool HasSections => false;

    /// <summary>The plan with the fewest operations. A target may take another.</summary>
    public override SteppedDesign Design()
    {
        var fir = new FirFilter(new Equiripple(), new FirMaskSizing(Limits, Length: null), RateHz, GainDb);
        return SteppedDesign.Of([new(Rate, new(fir, fir.Design()))], [.. Limits.PassEdges, .. Limits.StopEdges]);
    }

    public override IEnumerable<Fact> Facts(IDesign design) => DesignText.Facts(Limits);

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design) =>
        ("attenuation", "Ask for less attenuation, or allow more ripple.");

    protected override string Title(DigitalDesign design) => $"Resampler from {RateText.Rates(InputRate, OutputRate)}";
}
