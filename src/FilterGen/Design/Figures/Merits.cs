using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Figures;

/// <summary>The figures by which designs for one mask are compared.</summary>
/// <param name="Design">The design that they describe.</param>
/// <param name="Fit">How it sits in the mask.</param>
/// <param name="Step">How it answers a step.</param>
/// <param name="DelayVariationSeconds">The greatest group delay in the passband, less the least.</param>
/// <param name="EnergyLoss">
/// The share of a white signal's energy in the passband that does not get through: the mean of 1 - |K|^2.
/// </param>
/// <param name="HighestQ">
/// The highest Q of the analog poles. For a digital design, those are the ones that the bilinear transform starts from.
/// </param>
internal sealed record Merits(
    IPrototypeDesign Design,
    MaskFit Fit,
    StepResponse Step,
    double DelayVariationSeconds,
    double EnergyLoss,
    double HighestQ
)
{
    public int Order => Design.Prototype.Characteristic.Order;

    /// <summary>Simulates a design's step response, and searches its passband.</summary>
    public static Merits Measure(IPrototypeDesign design, Mask mask, MaskFit fit) =>
        new(
            design,
            fit,
            StepResponse.Simulate(design),
            FindDelayVariation(design, mask),
            IntegrateEnergyLoss(design, mask),
            FindHighestQ(design.Prototype)
        );

    private static double FindDelayVariation(IPrototypeDesign design, Mask mask)
    {
        double Delay(double hertz) => design.At(hertz).GroupDelaySeconds;

        double[][] grids = [.. mask.Passbands.Select(band => band.PointsOf(design.Grid))];
        double greatest = grids.Max(grid => ScalarSearch.Maximum(Delay, grid));
        double least = -grids.Max(grid => ScalarSearch.Maximum(hertz => -Delay(hertz), grid));
        return greatest - least;
    }

    private static double IntegrateEnergyLoss(IPrototypeDesign design, Mask mask)
    {
        double PowerGain(double hertz) => Math.Pow(10, (design.At(hertz).MagnitudeDb - design.GainDb) / 10);

        WeightedPoint[] nodes = [.. mask.Passbands.SelectMany(band => QuadratureNodes(design, band))];
        double meanGain = nodes.Sum(node => node.Weight * PowerGain(node.At)) / nodes.Sum(node => node.Weight);
        return 1 - meanGain;
    }

    private static IEnumerable<WeightedPoint> QuadratureNodes(IPrototypeDesign design, FrequencyRange band)
    {
        double[] grid = band.PointsOf(design.Grid);
        IEnumerable<WeightedPoint> nodes = grid.Zip(grid.Skip(1))
            .SelectMany(step => Quadrature.Over(step.First, step.Second, 0, []));

        // A passband without an upper end is averaged over edge^2 / f, which folds it onto the stretch below its edge.
        bool isEndless = design is AnalogDesign && double.IsInfinity(band.High);
        return isEndless
            ? nodes.Select(node => node with { Weight = node.Weight * Math.Pow(band.Low / node.At, 2) })
            : nodes;
    }

    private static double FindHighestQ(PlacedPrototype prototype) =>
        prototype.Characteristic.FindPoles().SelectMany(pole => prototype.Transform.MapRoot(pole)).Max(Roots.Q);
}
