using FilterGen.Design.Masks;

namespace FilterGen.Design.Taps;

/// <summary>
/// The fewest taps that meet a mask, or a given number. A mask is easiest to meet with the passband from -ripple to
/// 0 dB, so that sets the length. A wide transition is then cleared of lobes if that leaves half the margin, and the
/// passband is centred on 0 dB if that leaves enough of it for short coefficients.
/// </summary>
internal sealed record FirMaskSizing(Mask Mask, int? Length) : FirSizing(Mask.Band)
{
    // Leaves the longest coefficients room to be rounded.
    private const double MaxError = 1 - 1e-6;
    private const double RoomyError = 0.9;

    public override (
        ImmutableArray<double> Taps,
        ImmutableArray<double> PassEdges,
        ImmutableArray<double> StopEdges
    ) Design(FirMethod method, double sampleRate)
    {
        double gain = LoweredGain(Mask.RippleDb);
        Outline centred = Outline.Of(Mask, sampleRate),
            lowered = centred with { StopDeviation = centred.StopDeviation / gain };
        RequirePrecision(method, centred);
        var search = new LengthSearch(method, lowered, MaxError);
        int length = Length ?? search.Shortest();
        Attempt leanest = search.At(length);
        Attempt Tuned(Outline outline) =>
            outline.StopDeviation == lowered.StopDeviation && outline.StopEdges.SequenceEqual(lowered.StopEdges)
                ? leanest
                : method.Tuned(length, outline);

        Attempt? roomy = leanest.Error < RoomyError ? WithoutLobes(centred, Tuned, RoomyError) : null;
        ImmutableArray<double> taps = roomy is null
            ? Scaled(Require(WithoutLobes(lowered, Tuned, (1 + leanest.Error) / 2) ?? leanest), gain)
            : Require(roomy);
        return (taps, Mask.PassEdges, Mask.StopEdges);
    }
}
