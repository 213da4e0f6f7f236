using FilterGen.BackEnds.Digital;

namespace FilterGen;

/// <summary>What was chosen, proved and measured for a C or HDL target. The figures are those of report.json.</summary>
public sealed class FixedPointFigures
{
    private readonly DigitalFigures _figures;

    internal FixedPointFigures(DigitalFigures figures) => _figures = figures;

    /// <summary>As a specification spells it, such as <c>delta</c> or <c>fir</c>.</summary>
    public string Structure => _figures.Filter.Structure.Key;

    /// <summary>The width of the input and the output.</summary>
    public int SampleBits => _figures.Filter.Datapath.SampleBits;

    /// <summary>The linear filter that the rounded coefficients make, whichever structure holds them.</summary>
    public DigitalCoefficients Coefficients => field ??= new(_figures.Filter.Quantised);

    /// <summary>
    /// How far the greatest difference of that filter's complex gain from the design's lies under the peak gain; at
    /// most 300.
    /// </summary>
    public double FidelityDb => _figures.Filter.Fidelity.Db;

    /// <summary>The least that <see cref="FidelityDb"/> may be; null for no limit.</summary>
    public double? FidelityLimitDb => _figures.Filter.Options.Fidelity.Db;

    /// <summary>
    /// The rms difference from that linear filter: measured, or predicted where the output moves too little in the
    /// tests.
    /// </summary>
    public double NoiseLsb => _figures.Noise.Lsb;

    /// <summary>
    /// The most that any sample can differ from that filter's saturated output, proved for every input.
    /// </summary>
    public double ErrorBoundLsb => _figures.Filter.Proof.ErrorBoundLsb;

    /// <summary>
    /// The signal-to-noise ratio against the double-precision design; infinite where the two do not differ.
    /// </summary>
    public double SnrDb => _figures.Noise.SnrDb;

    /// <summary>The <c>gain</c> with which no input would saturate the output; null where none does as it is.</summary>
    /// <remarks>For a chain, it is the sum of the stages' gains.</remarks>
    public double? SafeGainDb => _figures.SafeGainDb;
}
