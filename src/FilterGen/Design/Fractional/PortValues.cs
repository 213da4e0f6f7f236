using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>A two-port at one frequency, with its image parameters.</summary>
internal readonly record struct PortValues(ChainMatrix Chain, Jet InputImage, Jet OutputImage, Jet ImageTransfer)
{
    /// <summary>A quantity as a numerator and a denominator, neither of which has poles.</summary>
    public (Jet Top, Jet Bottom) Ratio(PortQuantity quantity, Ends ends)
    {
        // Any voltage and current at the output will do whose ratio is the load.
        (Jet outputVolts, Jet outputAmperes) = ends.LoadOhms switch
        {
            null => (OutputImage, 1),
            double.PositiveInfinity => (1, 0),
            { } ohms => ((Jet)ohms, (Jet)1),
        };
        Jet inputVolts = (Chain.A11 * outputVolts) + (Chain.A12 * outputAmperes);
        Jet inputAmperes = (Chain.A21 * outputVolts) + (Chain.A22 * outputAmperes);
        Jet SourceVolts(Jet image) => inputVolts + ((ends.SourceOhms ?? image) * inputAmperes);

        return quantity switch
        {
            PortQuantity.Transfer => (outputVolts, SourceVolts(InputImage)),
            PortQuantity.Current => (outputAmperes, SourceVolts(InputImage)),
            PortQuantity.ImageTransfer => (ImageTransfer, 1),
            PortQuantity.ImageImpedance => (InputImage, 1),
            PortQuantity.InputImpedance => (inputVolts, inputAmperes),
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
