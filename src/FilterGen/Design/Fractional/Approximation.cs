using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>A filter of finite order that stands for an exact response.</summary>
/// <param name="Design">It gives Scale times that response.</param>
/// <param name="Scale">A power of two.</param>
internal abstract record Approximation(DirectDesign Design, double Scale)
{
    // A gain further than this from 1 is scaled, since it would leave a sample nothing to show.
    private const double MaxUnscaledDb = 60;

    // Rounded coefficients must still keep the worst case under full scale.
    private const double MaxWorstCase = 0.98;

    // The scale leaves at least about this gain where the filter is meant to be used.
    private const double MinUsefulGain = 0.25;

    /// <summary>Its size for a headline, such as "64 taps".</summary>
    public abstract string Size { get; }

    public abstract IEnumerable<Fact> Facts { get; }

    /// <summary>
    /// This approximation, with the errors that a filter of rounded coefficients has against the exact response.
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
        bool isLoudEnough = model is TwoPort || peakDb >= -MaxUnscaledDb;
        if (model.IsPlainGain && isLoudEnough && peakDb <= MaxUnscaledDb)
        {
            return 1;
        }

        double worstCase = Math.Max(design.Coefficients.SumImpulseMagnitudes(), Math.Pow(10, design.FindPeakDb() / 20));
        double safeScale = MaxWorstCase * Math.Pow(10, design.GainDb / 20) / worstCase;
        double usefulScale = MinUsefulGain * Math.Pow(10, -peakDb / 20);
        return Math.ScaleB(1, Math.ILogB(Math.Max(safeScale, usefulScale)));
    }

    /// <summary>The factor in words; nothing where it is 1 and the response has no unit.</summary>
    public IEnumerable<Fact> Scaling(string? unit)
    {
        if (Scale == 1 && unit is null)
        {
            return [];
        }

        string meaning = Quantity.Rounded(1 / Scale, 6) + (unit is null ? "" : $" {unit}");
        string caveat = Design.GainDb == 0 ? "" : ", before the specification's own gain";
        string power = Invariant($"2^{Math.ILogB(Scale)}");
        return [new("Scale", $"{power}, so that the output fits: a gain of 1 stands for {meaning}{caveat}")];
    }
}
