using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>
/// A two-port at one frequency: U1 = A11 U2 + A12 I2 and I1 = A21 U2 + A22 I2, with I2 flowing out into the load.
/// </summary>
internal readonly record struct ChainMatrix(Jet A11, Jet A12, Jet A21, Jet A22)
{
    /// <summary>One two-port after another.</summary>
    public static ChainMatrix operator *(ChainMatrix a, ChainMatrix b) =>
        new(
            (a.A11 * b.A11) + (a.A12 * b.A21),
            (a.A11 * b.A12) + (a.A12 * b.A22),
            (a.A21 * b.A11) + (a.A22 * b.A21),
            (a.A21 * b.A12) + (a.A22 * b.A22)
        );

    public static ChainMatrix Series(Jet impedance) => new(1, impedance, 0, 1);

    public static ChainMatrix Shunt(Jet admittance) => new(1, 0, admittance, 1);

    /// <summary>So many of this two-port in a row, by repeated squaring. The count is at least 1.</summary>
    public ChainMatrix Power(int count)
    {
        if (count == 1)
        {
            return this;
        }

        return count % 2 == 0 ? (this * this).Power(count / 2) : this * Power(count - 1);
    }

    /// <summary>
    /// An image impedance is the geometric mean of the impedances with the far end open and shorted. Both are passive,
    /// so their principal roots give the branch whose attenuation is positive.
    /// </summary>
    public PortValues WithImages()
    {
        Jet input = (A11 / A21).Sqrt() * (A12 / A22).Sqrt();
        Jet output = (A22 / A21).Sqrt() * (A12 / A11).Sqrt();
        Jet transfer = input.Sqrt() / output.Sqrt() / (A11 + (A12 / output));
        return new(this, input, output, transfer);
    }
}
