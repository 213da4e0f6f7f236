using FilterGen.Design.Masks;

namespace FilterGen.Design.Taps;

/// <summary>
/// A tolerance scheme for a Nyquist, or M-th band, filter: one of odd length in which every M-th tap from the centre is
/// zero. M copies of its amplitude, shifted by multiples of 1/M cycles a sample, add up to a constant. So its
/// transition is symmetric about a cutoff 1/(2M) from an end of the axis. With M = 2 it is a half-band filter.
/// </summary>
/// <param name="Factor">M.</param>
/// <param name="Scheme">A low-pass or high-pass scheme with such a transition.</param>
internal sealed record NyquistScheme(int Factor, ToleranceScheme Scheme)
{
    /// <summary>With a greater M, too few taps are zero to matter.</summary>
    public const int MaxFactor = 16;

    public bool IsHalfBand => Factor == 2;

    /// <summary>The centre tap, which is the share of the axis that passes.</summary>
    public double CentreTap => PassesNarrowSide ? 1.0 / Factor : 1 - (1.0 / Factor);

    /// <summary>
    /// About how many taps it needs. The narrow band's error is the sum of M - 1 errors in the wide one, which ties the
    /// two deviations together.
    /// </summary>
    public double EstimatedLength
    {
        get
        {
            double narrow = PassesNarrowSide ? Scheme.PassDeviation : Scheme.StopDeviation;
            double wide = PassesNarrowSide ? Scheme.StopDeviation : Scheme.PassDeviation;
            ToleranceScheme tied = Scheme with
            {
                PassDeviation = Math.Min(narrow, (Factor - 1) * wide),
                StopDeviation = Math.Min(wide, narrow),
            };
            return tied.EstimatedLength;
        }
    }

    /// <summary>About how many of those taps are not zero.</summary>
    public double EstimatedProducts => EstimatedLength * (Factor - 1) / Factor;

    private double Cutoff => (Scheme.PassEdges[0] + Scheme.StopEdges[0]) / 2;

    private bool PassesNarrowSide => (Scheme.Band == Band.Lowpass) == (Cutoff < ToleranceBand.Nyquist / 2);

    /// <summary>
    /// Every Nyquist scheme whose transition lies inside that of another scheme, and is as wide as it can be.
    /// </summary>
    public static IEnumerable<NyquistScheme> Inside(ToleranceScheme scheme)
    {
        if (scheme is not { PassEdges: [double pass], StopEdges: [double stop] })
        {
            yield break;
        }

        for (int factor = 2; factor <= MaxFactor; factor++)
        {
            double fromEnd = ToleranceBand.Nyquist / factor;
            foreach (double cutoff in new[] { fromEnd, ToleranceBand.Nyquist - fromEnd }.Distinct())
            {
                double halfWidth = Math.Min(cutoff - Math.Min(pass, stop), Math.Max(pass, stop) - cutoff);
                if (halfWidth > 0)
                {
                    double towardsStop = Math.CopySign(halfWidth, stop - pass);
                    yield return new(
                        factor,
                        scheme with
                        {
                            PassEdges = [cutoff - towardsStop],
                            StopEdges = [cutoff + towardsStop],
                        }
                    );
                }
            }
        }
    }

    /// <summary>Whether the tap so many samples from the centre is zero.</summary>
    public bool IsZeroAt(int lag) => lag != 0 && lag % Factor == 0;

    /// <summary>The taps with those zeros made exact.</summary>
    public double[] WithZeros(IReadOnlyList<double> taps) =>
        [.. taps.Select((tap, k) => IsZeroAt(k - (taps.Count / 2)) ? 0 : tap)];

    /// <summary>The taps with the zeros and the centre tap made exact.</summary>
    public double[] Imposed(IReadOnlyList<double> taps)
    {
        double[] exact = WithZeros(taps);
        exact[exact.Length / 2] = CentreTap;
        return exact;
    }

    /// <summary>Taps with their error. They cannot be scaled, since that would move the centre tap.</summary>
    public FirCandidate Judge(double[] taps) =>
        new([.. taps], AmplitudeRange.Measure(taps, Scheme).UnscaledError(Scheme));
}
