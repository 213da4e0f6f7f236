using FilterGen.Design.Masks;

namespace FilterGen.Design.Taps;

/// <summary>
/// The fewest taps that meet a mask, or a given number. A mask is easiest to meet with the passband lowered to run from
/// -ripple to 0 dB, so that sets the length. A wide transition is then cleared of lobes if that leaves half the margin,
/// and the passband is centred on 0 dB if that leaves enough of it for short coefficients.
/// </summary>
internal sealed record FirMaskSizing(Mask Mask, int? Length) : FirSizing(Mask.Band)
{
    private const double MaxErrorWhenCentred = 0.9;

    public override SizedTaps Design(FirMethod method, double sampleRate)
    {
        double loweredGain = LoweredGain(Mask.RippleDb);
        ToleranceScheme centred = ToleranceScheme.Of(Mask, sampleRate);
        ToleranceScheme lowered = centred with { StopDeviation = centred.StopDeviation / loweredGain };
        RequirePrecision(method, centred);

        var search = new LengthSearch(method, lowered, LengthLadder.MaxError);
        int length = Length ?? search.FindShortest();
        FirCandidate easiest = search.DesignAt(length);

        FirCandidate DesignFor(ToleranceScheme scheme)
        {
            bool isDesigned =
                scheme.StopDeviation == lowered.StopDeviation && scheme.StopEdges.SequenceEqual(lowered.StopEdges);
            return isDesigned ? easiest : method.DesignTuned(length, scheme);
        }

        if (
            easiest.Error < MaxErrorWhenCentred
            && DesignWithoutLobes(centred, DesignFor, MaxErrorWhenCentred) is { } centredDesign
        )
        {
            return new SizedTaps(RequireTaps(centredDesign), Mask.PassEdges, Mask.StopEdges);
        }

        double errorAtHalfMargin = (1 + easiest.Error) / 2;
        FirCandidate loweredDesign = DesignWithoutLobes(lowered, DesignFor, errorAtHalfMargin) ?? easiest;
        return new SizedTaps(Scaled(RequireTaps(loweredDesign), loweredGain), Mask.PassEdges, Mask.StopEdges);
    }
}
