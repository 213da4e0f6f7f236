namespace FilterGen.BackEnds.C.Prices;

/// <summary>
/// What a processor without a long multiply has in its place: a word x times an unsigned limb of a constant, without
/// the low limb of the result.
/// </summary>
/// <param name="Bits">The width of a limb.</param>
/// <param name="Multiply">The price of floor(x limb / 2^Bits).</param>
/// <param name="MultiplyAdd">The price of floor((carry + x limb) / 2^Bits).</param>
internal sealed record LimbPrices(int Bits, double Multiply, double MultiplyAdd);
