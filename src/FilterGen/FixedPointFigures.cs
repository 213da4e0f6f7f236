using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Multirate;

namespace FilterGen;

/// <summary>What was chosen, proved and measured for a C or HDL target. The figures are those of report.json.</summary>
public sealed class FixedPointFigures
{
    private readonly FixedPointLimits _limits;
    private readonly DigitalFilter _quantised;
    private readonly NoiseFigures _noise;

    internal FixedPointFigures(DigitalFigures figures)
    {
        FixedPointFilter filter = figures.Filter;
        _limits = filter.Options;
        _quantised = filter.Quantised;
        _noise = figures.Noise;
        Structure = filter.Structure.Key;
        FidelityDb = filter.Fidelity.Db;
        ErrorBoundLsb = filter.Proof.ErrorBoundLsb;
        SafeGainDb = figures.SafeGainDb;
    }

    internal FixedPointFigures(MultirateFigures figures)
    {
        MultirateDatapath datapath = figures.Datapath;
        _limits = datapath.Limits;
        _quantised = datapath.Quantised;
        _noise = figures.Noise;
        Structure = MultirateDatapath.StructureKey;
        FidelityDb = datapath.Fidelity.Db;
        ErrorBoundLsb = datapath.Proof.ErrorBoundLsb;
        SafeGainDb = figures.SafeGainDb;
    }

    /// <summary>As a specification spells it, such as <c>delta</c> or <c>fir</c>; or <c>multirate</c>.</summary>
    public string Structure { get; }

    /// <summary>The width of the input; 1 for PDM.</summary>
    public int InputBits => _limits.InputBits;

    /// <summary>The width of the output, in whose LSB the errors count. By default the input is as wide.</summary>
    public int SampleBits => _limits.SampleBits;

    /// <summary>The linear filter that the rounded coefficients make, whichever structure holds them.</summary>
    public DigitalCoefficients Coefficients => field ??= DigitalCoefficients.Of(_quantised);

    /// <summary>
    /// How far the greatest difference of that filter's complex gain from the design's lies under the peak gain; at
    /// most 300.
    /// </summary>
    public double FidelityDb { get; }

    /// <summary>The least that <see cref="FidelityDb"/> may be; null for no limit.</summary>
    public double? FidelityLimitDb => _limits.Fidelity.Db;

    /// <summary>
    /// The rms difference from that linear filter: measured, or predicted where the output moves too little in the
    /// tests.
    /// </summary>
    public double NoiseLsb => _noise.Lsb;

    /// <summary>
    /// The most that any sample can differ from that filter's saturated output, proved for every input.
    /// </summary>
    public double ErrorBoundLsb { get; }

    /// <summary>
    /// The signal-to-noise ratio against the double-precision design; infinite where the two do not differ.
    /// </summary>
    public double SnrDb => _noise.SnrDb;

    /// <summary>The <c>gain</c> with which no input would saturate the output; null where none does as it is.</summary>
    /// <remarks>For a chain, it is the sum of the stages' gains.</remarks>
    public double? SafeGainDb { get; }
}
