using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>A filter of finite order that stands for an exact response.</summary>
/// <param name="Design">It gives Scale times that response.</param>
/// <param name="Scale">A power of two.</param>
internal abstract record Approximation(DirectDesign Design, double Scale)
{
    // A filter that is further than this from a gain of 1 would leave a sample nothing to show.
    private const double PlainDb = 60;

    // Rounded coefficients must still keep the worst case under full scale.
    private const double MaxWorstCase = 0.98;
    private const double MinUsefulGain = 0.25;
    private const int LongestResponse = 1 << 21;

    /// <summary>For a headline, such as "64 taps".</summary>
    public abstract string Size { get; }

    public abstract IEnumerable<Fact> Facts { get; }

    /// <summary>
    /// The same, with the errors that a filter of rounded coefficients has against the exact response.
    /// </summary>
    public abstract Approximation AsBuilt(DigitalFilter rounded, SampledResponse exact);

    /// <summary>
    /// The factor with which no input can saturate the output, before the specification's gain; 1 for a plain gain.
    /// </summary>
    /// <param name="model">The formula.</param>
    /// <param name="design">What stands for it.</param>
    /// <param name="usefulDb">
    /// The peak gain where it is meant to be used. An integrator's gain under its band must not scale that away.
    /// </param>
    protected static double ScaleFor(IrrationalModel model, DirectDesign design, double usefulDb)
    {
        // A cable's loss, however great, is what it is emulated for.
        double peakDb = usefulDb - design.GainDb;
        if (model.IsPlainGain && peakDb <= PlainDb && (model is TwoPort || peakDb >= -PlainDb))
        {
            return 1;
        }

        double ringing = design.Coefficients is Cascade cascade
            ? 30 / (1 - cascade.Sections.Max(section => section.PoleRadius))
            : 0;
        double sum = design.Coefficients is Fir fir
            ? fir.Taps.Sum(Math.Abs)
            : design
                .TimeResponse(
                    Excitation.Impulse,
                    (int)Math.Min(ringing + design.Coefficients.Order + 1, LongestResponse)
                )
                .Sum(point => Math.Abs(point.Value));
        double safe = MaxWorstCase * Math.Pow(10, design.GainDb / 20) / Math.Max(sum, Math.Pow(10, design.PeakDb / 20));
        return Math.ScaleB(1, Math.ILogB(Math.Max(safe, MinUsefulGain * Math.Pow(10, -peakDb / 20))));
    }

    /// <summary>The factor in words; nothing where it is 1.</summary>
    public IEnumerable<Fact> Scaling(string? unit) =>
        Scale == 1 && unit is null
            ? []
            :
            [
                new(
                    "Scale",
                    Invariant($"2^{Math.ILogB(Scale)}, so that the output fits: ")
                        + $"a gain of 1 stands for {Quantity.Rounded(1 / Scale, 6)}"
                        + (unit is null ? "" : $" {unit}")
                        + (Design.GainDb == 0 ? "" : ", before the specification's own gain")
                ),
            ];
}
