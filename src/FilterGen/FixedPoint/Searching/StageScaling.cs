using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Proofs;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// The scales that suit one stage, and its error at each, as the proof of a draft datapath showed them. A stage's peaks
/// double with each bit of <see cref="StageFormat.Scale"/>, and its error halves.
/// </summary>
/// <param name="MinScale">The least scale worth trying.</param>
/// <param name="MaxSingleWordScale">The greatest scale at which its values fit single words.</param>
/// <param name="MaxDoubleWordScale">The greatest scale at which its values fit double words.</param>
/// <param name="DraftScale">The scale that it had in the draft.</param>
/// <param name="DraftErrorLsb">Its share of the output's error bound there.</param>
internal sealed record StageScaling(
    int MinScale,
    int MaxSingleWordScale,
    int MaxDoubleWordScale,
    int DraftScale,
    double DraftErrorLsb
)
{
    private const int MinWordBits = 6;
    private const int MaxWordBits = 63;
    private const int MaxProductBits = 64;

    // Each word has this much room for the rounding errors on top of the signal.
    private const double PeakAllowance = 1.02;

    /// <summary>Reads one stage's peaks and error from a draft's proof.</summary>
    /// <param name="draft">The datapath.</param>
    /// <param name="proof">Its proof.</param>
    /// <param name="formats">The formats that it has.</param>
    /// <param name="index">The stage.</param>
    /// <param name="registerBits">The usable bits of the machine's word; null in hardware.</param>
    public static StageScaling Measure(
        Datapath draft,
        DatapathProof proof,
        StageFormat[] formats,
        int index,
        int? registerBits
    )
    {
        Stage stage = draft.Stages[index];
        int scale = formats[index].Scale;
        int scaleBefore = index == 0 ? draft.Input.FractionBits : formats[index - 1].Scale;
        double inputPeak = Math.ScaleB(stage.Inputs.Max(proof.SignalPeak), scale - scaleBefore);

        // The rounded output has the sample's format, whatever the stage's.
        int firstInSampleFormat = draft.OutputRounding ?? draft.Nodes.Length - 1;
        IEnumerable<int> nodes = stage.Nodes.Where(node => node < firstInSampleFormat);
        int BitsOf(IEnumerable<int> some) => BitsFor(some.Select(proof.SignalPeak).Append(inputPeak).Max());
        int wordBits = BitsOf(nodes.Where(node => !draft.Nodes[node].IsLong));
        int productBits = BitsOf(nodes.Where(node => draft.Nodes[node].IsLong));

        int minScale = scale + MinWordBits - wordBits;
        if (index == draft.Stages.Length - 1)
        {
            // The output stage keeps at least one bit below the output's step, to round.
            minScale = Math.Max(minScale, scale - stage.FractionBits + 1 - (int)long.Log2(draft.OutputStep));
        }

        int spareSingleBits = Math.Min((registerBits ?? MaxWordBits) - wordBits, MaxProductBits - productBits);

        // The halves of a double word keep their own products inside 64 bits.
        int spareDoubleBits = MaxWordBits - wordBits;

        // A stage that happened to be exact in this draft will not be so in a shorter format.
        double errorLsb = Math.Max(proof.StageErrors[index], Math.ScaleB(0.5, -stage.FractionBits));
        return new(minScale, scale + spareSingleBits, scale + spareDoubleBits, scale, errorLsb);
    }

    public double ErrorAt(int scale) => Math.ScaleB(DraftErrorLsb, DraftScale - scale);

    private static int BitsFor(double peak) => (int)Math.Ceiling(Math.Log2(peak * PeakAllowance)) + 1;
}
