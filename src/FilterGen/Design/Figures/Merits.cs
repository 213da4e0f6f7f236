using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Figures;

/// <summary>The figures by which designs for one mask are compared.</summary>
internal sealed class Merits
{
    public Merits(IPrototypeDesign design, Mask mask, MaskFit fit)
    {
        (Design, Fit, Step) = (design, fit, new StepResponse(design));
        double Delay(double hertz) => design.At(hertz).GroupDelaySeconds;
        double[][] grids = [.. mask.Passbands.Select(band => band.PointsOf(design.Grid))];
        DelayVariationSeconds =
            grids.Max(grid => Search.Maximum(Delay, grid))
            + grids.Max(grid => Search.Maximum(hertz => -Delay(hertz), grid));

        // A passband without an upper end is averaged over edge^2 / f, which folds it onto the stretch below its edge.
        WeightedPoint[] nodes =
        [
            .. mask
                .Passbands.Zip(grids)
                .SelectMany(band =>
                    band.Second.Zip(band.Second.Skip(1))
                        .SelectMany(step => Quadrature.Over(step.First, step.Second, 0, []))
                        .Select(node =>
                            design is AnalogDesign && double.IsInfinity(band.First.High)
                                ? node with
                                {
                                    Weight = node.Weight * Math.Pow(band.First.Low / node.At, 2),
                                }
                                : node
                        )
                ),
        ];
        EnergyLoss =
            1
            - (
                nodes.Sum(node => node.Weight * Math.Pow(10, (design.At(node.At).MagnitudeDb - design.GainDb) / 10))
                / nodes.Sum(node => node.Weight)
            );
        HighestQ = design
            .Prototype.Characteristic.Poles.SelectMany(pole => design.Prototype.Transform.MapRoot(pole))
            .Max(Roots.Q);
    }

    public IPrototypeDesign Design { get; }

    public int Order => Design.Prototype.Characteristic.Order;

    public MaskFit Fit { get; }

    public StepResponse Step { get; }

    /// <summary>The greatest group delay in the passband, less the least.</summary>
    public double DelayVariationSeconds { get; }

    /// <summary>
    /// The share of a white signal's energy in the passband that does not get through: the mean of 1 - |K|^2.
    /// </summary>
    public double EnergyLoss { get; }

    /// <summary>Of the analog poles; for a digital design, of those that the bilinear transform starts from.</summary>
    public double HighestQ { get; }
}
