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

    /// <summary>No plot for one stage, or for very many.</summary>
    /// <param name="stages">Their designs. One at a lower rate than the whole repeats along the axis.</param>
    /// <param name="whole">Their product, with a grid to draw it by.</param>
    /// <param name="noun">What to call a stage.</param>
    /// <param name="wholeName">What to call the product.</param>
    public static IEnumerable<Plot> Draw(
        IReadOnlyList<DigitalDesign> stages,
        DigitalDesign whole,
        string noun,
        string wholeName
    )
    {
        if (stages.Count is 1 or > MaxStages)
        {
            yield break;
        }

        FrequencyRange range = Viewport.Whole(whole, mask: null).Hertz;
        double[] grid = [.. FrequencyGrid.Smooth(range, whole)];
        (double Hertz, double Db)[] Points(DigitalDesign design) =>
            [
                .. grid.Select(hertz =>
                    (hertz, design.At(Math.Abs(Math.IEEERemainder(hertz, design.SampleRate))).MagnitudeDb)
                ),
            ];

        (double Hertz, double Db)[][] curves = [Points(whole), .. stages.Select(Points)];
        double topDb = curves.Max(curve => curve.Max(point => point.Db));
        double depthDb = Math.Clamp(topDb - curves.Min(curve => curve.Min(point => point.Db)), MinDepthDb, MaxDepthDb);

        Chart chart = Chart.OverFrequency(range, "dB", topDb - (1.05 * depthDb), topDb + (0.1 * depthDb));
        chart.Draw("whole", Chart.DesignColour, Chart.DesignThickness, curves[0]);
        for (int number = 1; number < curves.Length; number++)
        {
            string? name = stages.Count <= MaxInLegend ? Invariant($"{noun} {number}") : null;
            chart.Draw(name, Chart.Colour(number - 1), Chart.RealisationThickness, curves[number]);
        }

        yield return new(chart, $"Each {noun}, over {wholeName}.");
    }
}
