using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.FixedPoint.Guarantees;

/// <summary>Whether a filter's own gain can saturate its output, and what gain would not.</summary>
internal sealed class Headroom(DigitalDesign design, Datapath datapath, DatapathProof proof, double latitudeDb)
{
    // A design whose worst-case gain is within this share of the limit must not be rounded to a filter beyond it.
    private const double Protected = 0.995;

    // The advice aims further in, so that the next build is among those.
    private const double Advised = 0.99;

    // Two bounds on a response that is too long to add up may differ by this much.
    private const double LoosenessDb = 0.3;

    private double? _designGain;

    /// <summary>By more than the proof's own allowance.</summary>
    public bool CanSaturate => proof.PeakGain > 1 + (2 * PeakGains.Allowance);

    /// <summary>Whether it can saturate only because of its rounded coefficients.</summary>
    public bool RoundingAddsSaturation => proof.PeakGain > Limit && DesignGain <= Protected * Limit;

    /// <summary>
    /// A value for the specification's gain, in tenths of a decibel, with which no input saturates the output.
    /// </summary>
    public double SafeGainDb => Math.Floor(10 * (design.GainDb + (20 * Math.Log10(Advised * Limit / DesignGain)))) / 10;

    /// <summary>
    /// The worst-case gain that leaves room for the output's error, and for the code that positive full scale lacks.
    /// </summary>
    private double Limit => 1 - Math.ScaleB(2.0 * datapath.OutputStep, 1 - datapath.SampleBits);

    /// <summary>
    /// The design's own worst-case gain. Where its response is too long to add up, the proof's bound stands in, raised
    /// as if this filter were at the bottom of its limits and the next one at the top.
    /// </summary>
    private double DesignGain =>
        _designGain ??=
            design.Coefficients is not Fir && proof.Horizon * datapath.Nodes.Length > DatapathProof.Close
                ? proof.PeakGain * Math.Pow(10, ((2 * latitudeDb) + LoosenessDb) / 20)
            : design.Coefficients is Fir fir ? fir.Taps.Sum(Math.Abs)
            : design
                .TimeResponse(Excitation.Impulse, design.Coefficients.Delay + (2 * (int)proof.Horizon))
                .Sum(point => Math.Abs(point.Value));
}
