using FilterGen.Design;

namespace FilterGen.Reports;

/// <summary>A realisation to plot, less a flat gain that it has beyond its design.</summary>
internal sealed record Curve(string Name, ILinearFilter Filter, double OffsetDb = 0);

/// <summary>Draws a design and its realisations over the mask.</summary>
internal sealed class ResponsePlot(IDesign design, Mask? mask, IReadOnlyList<Curve> realisations)
{
    public const string DesignColour = "#c0c0c0";

    public static ImmutableArray<string> Colours { get; } = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"];

    public IEnumerable<(Chart Chart, string Caption)> Plots =>
    [
        (Draw(Viewport.Whole(design, mask)), mask is null ? "The response." : "The response. It must stay out of the shaded areas."),
        (Draw(Viewport.Passband(design, mask)), "The passband, enlarged."),
    ];

    private Chart Draw(Viewport view)
    {
        Chart chart = Chart.OverFrequency(view.Hertz, "dB", view.BottomDb, view.TopDb);
        if (mask is not null)
        {
            chart.Forbid(mask, design.GainDb);
        }

        double[] grid = [.. FrequencyGrid.Smooth(view.Hertz, design)];
        foreach ((int index, (string name, ILinearFilter filter, double offsetDb)) in realisations.Prepend(new("design", design)).Index())
        {
            chart.Draw(name, index == 0 ? DesignColour : Colours[(index - 1) % Colours.Length], index == 0 ? 4 : 1.3, grid.Select(f => (f, filter.At(f).MagnitudeDb - offsetDb)));
        }

        return chart;
    }
}
