using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;

namespace FilterGen.Reports.Charts;

/// <summary>Draws the stages of a chain over their product.</summary>
internal static class StagesPlot
{
    // More curves could not be told apart, and each stage has a plot of its own anyway.
    private const int MaxStages = 16;

    // Beyond this, colours repeat.
    private const int MaxInLegend = 5;

    private const double MaxDepthDb = 80;
    private const double MinDepthDb = 1;

    /// <summary>No plot for a chain of very many stages.</summary>
    /// <param name="chain">The stages.</param>
    /// <param name="whole">Their product, with a grid to draw it by.</param>
    public static IEnumerable<Plot> Draw(ChainDesign chain, DigitalDesign whole)
    {
        if (chain.Stages.Length > MaxStages)
        {
            yield break;
        }

        FrequencyRange range = Viewport.Whole(whole, mask: null).Hertz;
        double[] grid = [.. FrequencyGrid.Smooth(range, whole)];
        (double Hertz, double Db)[] Points(IDesign design) =>
            [.. grid.Select(hertz => (hertz, design.At(hertz).MagnitudeDb))];

        (double Hertz, double Db)[][] curves = [Points(whole), .. chain.Stages.Select(stage => Points(stage.Design))];
        double topDb = curves.Max(curve => curve.Max(point => point.Db));
        double depthDb = Math.Clamp(topDb - curves.Min(curve => curve.Min(point => point.Db)), MinDepthDb, MaxDepthDb);

        Chart chart = Chart.OverFrequency(range, "dB", topDb - (1.05 * depthDb), topDb + (0.1 * depthDb));
        chart.Draw("whole", Chart.DesignColour, Chart.DesignThickness, curves[0]);
        for (int number = 1; number < curves.Length; number++)
        {
            string? name = chain.Stages.Length <= MaxInLegend ? Invariant($"stage {number}") : null;
            chart.Draw(name, Chart.Colour(number - 1), Chart.RealisationThickness, curves[number]);
        }

        yield return new(chart, "Each stage, over the whole chain.");
    }
}
