using FilterGen.Numerics;

namespace FilterGen.Design.Masks;

/// <summary>How a response sits in a mask. Gains are in dB about the nominal gain.</summary>
internal sealed record MaskFit(
    Mask Mask,
    double PassLowDb,
    double PassHighDb,
    double AttenuationDb,
    double TransitionHighDb
)
{
    private const double RoundingDb = 1e-9;

    /// <summary>The least ripple limit that the response would meet.</summary>
    public double RippleDb
    {
        get
        {
            double variation = PassHighDb - PassLowDb;
            double greatestLoss = -PassLowDb;
            double greatestGain = Math.Max(PassHighDb, TransitionHighDb);
            return Math.Max(Math.Max(variation, greatestLoss), greatestGain);
        }
    }

    public double RippleMarginDb => Mask.RippleDb - RippleDb;

    public double AttenuationMarginDb => AttenuationDb - Mask.AttenuationDb;

    /// <summary>The distance to the nearest limit; negative where the mask is broken.</summary>
    public double MarginDb => Math.Min(RippleMarginDb, AttenuationMarginDb);

    /// <summary>
    /// A response that touches a limit exactly is still inside it, whichever way the arithmetic rounds.
    /// </summary>
    public bool IsMet => MarginDb >= -RoundingDb;

    /// <summary>The fit once up to <paramref name="lossDb"/> that the whole passband shares is excused.</summary>
    public MaskFit Excusing(double lossDb)
    {
        double excused = Math.Clamp(-PassHighDb, 0, lossDb);
        return this with { PassLowDb = PassLowDb + excused, PassHighDb = PassHighDb + excused };
    }

    public override string ToString() =>
        $"ripple {Quantity.Decibels(RippleDb)} (at most {Quantity.Rounded(Mask.RippleDb, 6)}), "
        + $"attenuation {Quantity.Decibels(AttenuationDb)} (at least {Quantity.Rounded(Mask.AttenuationDb, 6)})";
}
