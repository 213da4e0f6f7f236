using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Rates;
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

    // A step at a lower rate repeats along the axis. Its first image shows why the step before it is needed, and
    // hundreds more would hide all else.
    private const double RatesShown = 1.5;

    /// <summary>No plot for a chain of very many stages.</summary>
    /// <param name="chain">The stages.</param>
    /// <param name="whole">Their product, with a grid to draw it by.</param>
    public static IEnumerable<Plot> Draw(ChainDesign chain, DigitalDesign whole) =>
        Overlay([.. chain.Stages.Select(stage => stage.Design)], whole, "stage", MaxDepthDb)
            .Select(chart => new Plot(chart, "Each stage, over the whole chain."));

    /// <summary>No plot for one step, or for very many.</summary>
    /// <param name="design">The steps.</param>
    /// <param name="whole">Their equivalent filter, with a grid to draw it by.</param>
    /// <param name="mask">That filter's mask, if it has one.</param>
    public static IEnumerable<Plot> Draw(SteppedDesign design, DigitalDesign whole, Mask? mask)
    {
        Viewport view = Viewport.Whole(whole, mask);
        return Overlay([.. design.Steps.Select(step => step.Design)], whole, "step", view.TopDb - view.BottomDb)
            .Select(chart => new Plot(chart, "Each step up to its first image, over the equivalent filter."));
    }

    private static IEnumerable<Chart> Overlay(
        IReadOnlyList<DigitalDesign> stages,
        DigitalDesign whole,
        string noun,
        double maxDepthDb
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
                .. grid.TakeWhile(hertz => hertz <= RatesShown * design.SampleRate)
                    .Select(hertz =>
                        (hertz, design.At(Math.Abs(Math.IEEERemainder(hertz, design.SampleRate))).MagnitudeDb)
                    ),
            ];

        (double Hertz, double Db)[][] curves = [Points(whole), .. stages.Select(Points)];
        double topDb = curves.Max(curve => curve.Max(point => point.Db));
        double depthDb = Math.Clamp(topDb - curves.Min(curve => curve.Min(point => point.Db)), MinDepthDb, maxDepthDb);

        Chart chart = Chart.OverFrequency(range, "dB", topDb - (1.05 * depthDb), topDb + (0.1 * depthDb));
        chart.Draw("whole", Chart.DesignColour, Chart.DesignThickness, curves[0]);
        for (int number = 1; number < curves.Length; number++)
        {
            string? name = stages.Count <= MaxInLegend ? Invariant($"{noun} {number}") : null;
            chart.Draw(name, Chart.Colour(number - 1), Chart.RealisationThickness, curves[number]);
        }

        yield return chart;
    }
}
