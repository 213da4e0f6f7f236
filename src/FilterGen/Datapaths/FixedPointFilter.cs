using FilterGen.Design;
using FilterGen.Numerics;

namespace FilterGen.Datapaths;

/// <summary>What a digital target asks for.</summary>
/// <param name="WordBits">The width of the machine's registers; null in hardware, where each word is as narrow as it can be.</param>
/// <param name="SampleBits">The width of the input and the output.</param>
/// <param name="MaxNoiseLsb">The limit on the rms error.</param>
/// <param name="ToleranceDb">The limit on the response's error, where there is no mask.</param>
internal sealed record FixedPointOptions(int? WordBits, int SampleBits = 16, double MaxNoiseLsb = 0.6, double ToleranceDb = 0.1);

/// <summary>A digital design realised as a datapath that keeps the five guarantees.</summary>
internal sealed record FixedPointFilter(
    DigitalDesign Design, FixedPointOptions Options, string Structure, Cascade Quantised, ResponseGuarantee Response, Datapath Datapath, DatapathProof Proof)
{
    private const int FewestCoefficientBits = 4;
    private const int MostCoefficientBits = 48;

    /// <summary>Takes the shortest coefficients that keep the response, then the shortest words that keep the rest.</summary>
    public static FixedPointFilter Realise(FilterDesign filter, FixedPointOptions options)
    {
        DigitalDesign design = filter.Digital ?? throw new ArgumentException("The filter has no sample rate.", nameof(filter));
        filter.RequireMask(design);

        // On a processor, a constant shorter than a register is no cheaper.
        ResponseGuarantee? response = null;
        for (int bits = options.WordBits ?? FewestCoefficientBits; bits <= MostCoefficientBits; bits += bits < Coefficient.ConstantBits ? 1 : 8)
        {
            var structure = new TransposedCascade(design, bits, trimConstants: options.WordBits is null);
            response = structure.IsUsable ? ResponseGuarantee.Measure(filter, design, structure.Linear, options.ToleranceDb) : null;
            if (response is { Holds: true })
            {
                int singleWordBits = options.WordBits ?? 63 - Math.Min(bits, Coefficient.ConstantBits);
                (Datapath datapath, DatapathProof proof) = new WordLengthSearch(structure, options, singleWordBits).Run();
                return new(design, options, TransposedCascade.Key, structure.Linear, response, datapath, proof);
            }
        }

        string reached = response is null ? "it is unstable" : response.Detail;
        string rate = Quantity.Hertz(design.SampleRate);
        throw filter.Mask is null
            ? new CannotMeetException("tolerance", $"the longest coefficients do not keep the response: {reached}. Raise the tolerance, or lower the sample rate from {rate}.")
            : new CannotMeetException("order", Invariant(
                $"the design has too little margin for even the longest coefficients: {reached}. Use order {design.Prototype.Characteristic.Order + 1}, or lower the sample rate from {rate}."));
    }

    public DatapathSimulator Start() => new(Datapath, Proof.Ranges);
}
