using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>What a filter takes from a two-port.</summary>
internal enum PortQuantity
{
    /// <summary>U2/E.</summary>
    Transfer,

    /// <summary>I2/E.</summary>
    Current,

    /// <summary>exp(-a - jb); for a line, its propagation.</summary>
    ImageTransfer,

    /// <summary>At the input; for a line, its surge impedance.</summary>
    ImageImpedance,
    InputImpedance,
    A11,
    A12,
    A21,
    A22,
}

/// <summary>
/// The terminations in ohms. Infinity is an open end, and null the image impedance, which reflects nothing.
/// </summary>
internal readonly record struct Ends(double? SourceOhms, double? LoadOhms)
{
    public static string Describe(double? ohms) =>
        ohms switch
        {
            null => "matched",
            double.PositiveInfinity => "open",
            _ => Quantity.Ohms(ohms.Value),
        };

    public override string ToString() =>
        $"source {Describe(SourceOhms)}, load {(LoadOhms == 0 ? "short" : Describe(LoadOhms))}";
}

/// <summary>A two-port at one frequency, with its image parameters.</summary>
internal readonly record struct PortValues(ChainMatrix Chain, Jet InputImage, Jet OutputImage, Jet ImageTransfer)
{
    /// <summary>A quantity as a numerator and a denominator, neither of which has poles.</summary>
    public (Jet Top, Jet Bottom) Ratio(PortQuantity quantity, Ends ends)
    {
        (Jet volts, Jet amperes) = ends.LoadOhms switch
        {
            null => (OutputImage, 1),
            double.PositiveInfinity => (1, 0),
            { } ohms => ((Jet)ohms, (Jet)1),
        };
        Jet input = (Chain.A11 * volts) + (Chain.A12 * amperes),
            current = (Chain.A21 * volts) + (Chain.A22 * amperes);
        return quantity switch
        {
            PortQuantity.Transfer or PortQuantity.Current => (
                quantity == PortQuantity.Transfer ? volts : amperes,
                input + ((ends.SourceOhms ?? InputImage) * current)
            ),
            PortQuantity.ImageTransfer => (ImageTransfer, 1),
            PortQuantity.ImageImpedance => (InputImage, 1),
            PortQuantity.InputImpedance => (input, current),
            PortQuantity.A11 => (Chain.A11, 1),
            PortQuantity.A12 => (Chain.A12, 1),
            PortQuantity.A21 => (Chain.A21, 1),
            _ => (Chain.A22, 1),
        };
    }

    public Jet Of(PortQuantity quantity, Ends ends)
    {
        (Jet top, Jet bottom) = Ratio(quantity, ends);
        return top / bottom;
    }
}
