using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Proofs;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// What the proof of one trial datapath showed of one stage. Its peaks and its error both scale with the format.
/// </summary>
internal sealed class StageTrial
{
    private const int DoubleWordBits = 63;
    private const int MinWordBits = 6;

    // Room in each word for the rounding errors on top of the signal.
    private const double Headroom = 1.02;

    private readonly int _scale;
    private readonly double _error;

    /// <param name="datapath">The trial.</param>
    /// <param name="proof">Its proof.</param>
    /// <param name="formats">The formats that it has.</param>
    /// <param name="index">The stage.</param>
    /// <param name="registerBits">The machine's word; null in hardware.</param>
    public StageTrial(Datapath datapath, DatapathProof proof, StageFormat[] formats, int index, int? registerBits)
    {
        Stage stage = datapath.Stages[index];
        bool isOutput = index == datapath.Stages.Length - 1;
        _scale = formats[index].Scale;

        // The rounded output has the sample's format, whatever the stage's.
        ILookup<bool, double> peaks = stage
            .Nodes.Where(node => node < (datapath.Rounder ?? datapath.Nodes.Length - 1))
            .ToLookup(node => datapath.Nodes[node].IsLong, proof.SignalPeak);
        double input = Math.ScaleB(
            stage.Inputs.Max(proof.SignalPeak),
            _scale - (index == 0 ? 0 : formats[index - 1].Scale)
        );
        int words = BitsFor(peaks[false].Append(input).Max()),
            products = BitsFor(peaks[true].Append(input).Max());

        // The parts of a double word keep their own products inside 64 bits.
        HighestDouble = _scale + DoubleWordBits - words;
        HighestSingle = Math.Min(_scale + (registerBits ?? DoubleWordBits) - words, _scale + 64 - products);
        Lowest = Math.Max(
            _scale + MinWordBits - words,
            isOutput ? _scale - stage.FractionBits + 1 - (int)long.Log2(datapath.OutputStep) : int.MinValue
        );

        // A stage that happened to be exact in this trial will not be so in a shorter format.
        _error = Math.Max(proof.StageErrors[index], Math.ScaleB(0.5, -stage.FractionBits));
    }

    /// <summary>The least scale worth trying.</summary>
    public int Lowest { get; }

    /// <summary>The greatest at which its values fit single words.</summary>
    public int HighestSingle { get; }

    /// <summary>The same for double words.</summary>
    public int HighestDouble { get; }

    public double ErrorAt(int scale) => Math.ScaleB(_error, _scale - scale);

    private static int BitsFor(double peak) => (int)Math.Ceiling(Math.Log2(peak * Headroom)) + 1;
}
