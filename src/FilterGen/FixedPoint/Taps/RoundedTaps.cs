using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Whole taps that stand for Codes / 2^FractionBits, and how well those keep the response and the design.
/// </summary>
internal sealed record RoundedTaps(
    ImmutableArray<long> Codes,
    int FractionBits,
    Fir Linear,
    ResponseGuarantee Response,
    Fidelity Fidelity
);
