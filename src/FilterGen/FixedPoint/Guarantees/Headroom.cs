using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.FixedPoint.Guarantees;

/// <summary>Whether a filter's own gain can saturate its output, and what gain would not.</summary>
internal sealed class Headroom(DigitalDesign design, Datapath datapath, DatapathProof proof, double latitudeDb)
{
    // A design whose worst-case gain is under this share of the limit must not be rounded to a filter beyond the limit.
    private const double ProtectedShare = 0.995;

    // The advised gain aims further in, so that the next build is among the protected designs.
    private const double AdvisedShare = 0.99;

    // Two bounds on a response that is too long to add up may differ by this much.
    private const double LoosenessDb = 0.3;

    /// <summary>Whether the worst-case gain is over one, by more than the proof's own allowance.</summary>
    public bool CanSaturate => IsOverOne(proof.PeakGain);

    /// <summary>
    /// A value for the specification's gain, in tenths of a decibel, with which no input saturates the output.
    /// </summary>
    public double FindSafeGainDb() => FindSafeGainDb(design.GainDb, MeasureDesignPeakGain(), MaxPeakGain);

    /// <inheritdoc cref="CanSaturate"/>
    public static bool IsOverOne(double peakGain) => peakGain > 1 + (2 * PeakGains.Allowance);

    /// <summary>The same, for a design with this nominal gain and this worst-case gain.</summary>
    public static double FindSafeGainDb(double gainDb, double peakGain, double maxPeakGain)
    {
        double changeDb = 20 * Math.Log10(AdvisedShare * maxPeakGain / peakGain);
        return Math.Floor(10 * (gainDb + changeDb)) / 10;
    }

    /// <summary>
    /// The worst-case gain that leaves room for the output's error, and for the code that positive full scale lacks.
    /// </summary>
    private double MaxPeakGain => 1 - Math.ScaleB(2.0 * datapath.OutputStep, 1 - datapath.SampleBits);

    /// <summary>Whether the filter can saturate only because of its rounded coefficients.</summary>
    public bool RoundingAddsSaturation() =>
        proof.PeakGain > MaxPeakGain && MeasureDesignPeakGain() <= ProtectedShare * MaxPeakGain;

    /// <summary>The design's own worst-case gain, which is the sum of |h[n]|.</summary>
    private double MeasureDesignPeakGain()
    {
        if (design.Coefficients is Fir fir)
        {
            return fir.Taps.Sum(Math.Abs);
        }

        if (proof.Horizon * datapath.Nodes.Length > DatapathProof.CloseEffort)
        {
            // The response is too long to add up, so the proof's bound stands in. It is raised as if this filter were
            // at the bottom of its limits, and the next one at the top.
            return proof.PeakGain * Math.Pow(10, ((2 * latitudeDb) + LoosenessDb) / 20);
        }

        int samples = design.Coefficients.Delay + (2 * (int)proof.Horizon);
        return design.TimeResponse(Excitation.Impulse, samples).Sum(point => Math.Abs(point.Value));
    }
}
