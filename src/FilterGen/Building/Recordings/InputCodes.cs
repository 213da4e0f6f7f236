using FilterGen.Diagnostics;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.IO.Recordings;
using FilterGen.Numerics;

namespace FilterGen.Building.Recordings;

/// <summary>Makes a target's input samples of a recording's values.</summary>
internal sealed class InputCodes
{
    private readonly Quantiser _quantiser;
    private readonly bool _isPdm;
    private readonly string _remedy;

    public InputCodes(SampleWidths widths, ISampleReader reader)
    {
        _isPdm = widths.Input == RateSignal.PdmBits;
        _quantiser = new(widths.Input, reader.Bits);
        _remedy = reader is CaptureReader { Bits: not null }
            ? "Raise --full-scale."
            : $"Raise {widths.InputKey}, or scale the input down.";
    }

    /// <summary>Null unless some value so far was beyond full scale.</summary>
    public string? Warning =>
        _quantiser.Clipped == 0
            ? null
            : Invariant($"the input was clipped to {_quantiser.Bits} bits in ")
                + $"{Quantity.Count(_quantiser.Clipped, "sample")}. {_remedy}";

    /// <summary>Refuses a file, before it is parsed, unless both it and the target are PDM or neither is.</summary>
    public static void RequireKind(SampleWidths widths, string path)
    {
        bool takesPdm = widths.Input == RateSignal.PdmBits;
        bool isPdm = SampleFiles.IsPdm(path);
        if (takesPdm && !isPdm)
        {
            throw new Origin(path).Error(
                "the target has input_bits = 1, and takes only a PDM file: packed bits, under a name that ends in "
                    + ".pdm. Give such a file, or set input_bits to the width of these samples."
            );
        }

        if (isPdm && !takesPdm)
        {
            throw new Origin(path).Error(
                Invariant($"this is a PDM file, and the target takes inputs of {widths.Input} bits. ")
                    + "Set input_bits = 1 in its table, with a filter that changes the rate, or give WAV or CSV."
            );
        }
    }

    /// <summary>The bits of a PDM stream are 1 and -1 already.</summary>
    public int Code(double value) => _isPdm ? (int)value : _quantiser.Code(value);
}
