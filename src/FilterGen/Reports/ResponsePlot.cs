using FilterGen.Design;

namespace FilterGen.Reports;

/// <summary>Draws a design and its realisations over the mask, as SVG that can stand inside a page.</summary>
internal sealed class ResponsePlot(IDesign design, Mask? mask, IReadOnlyList<(string Name, ILinearFilter Filter)> realisations)
{
    private const int SmoothPoints = 400;
    private const string DesignColour = "#c0c0c0";

    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73"];

    /// <param name="id">Keeps this plot's element ids apart from the others on the page.</param>
    public string Whole(string id)
    {
        double depth = Math.Max(80, (mask?.AttenuationDb ?? LossLevels.ToDecibels(design.Prototype.Levels.Stop)) + 30);
        return Draw(id, FrequencyGrid.View(design, mask), -depth, depth / 10);
    }

    /// <inheritdoc cref="Whole"/>
    public string Passband(string id)
    {
        double[] edges = [.. design.EdgesAt(LossLevels.HalfPower), .. mask?.PassEdges ?? []];
        FrequencyRange view = FrequencyGrid.View(design, mask);
        double room = Math.Min(1.2, Math.Pow(edges.Max() / edges.Min(), 0.1)), limit = mask?.RippleDb ?? Math.Max(3, LossLevels.ToDecibels(design.Prototype.Levels.Pass));
        FrequencyRange range = design.Prototype.Transform.Band switch
        {
            Band.Lowpass => view with { High = Math.Min(edges.Max() * 1.2, view.High) },
            Band.Highpass => view with { Low = edges.Min() / 1.2 },
            Band.Bandpass => new(edges.Min() / room, Math.Min(edges.Max() * room, view.High)),
            _ => view,
        };
        return Draw(id, range, -1.4 * limit, (mask is null ? 0.3 : 1.2) * limit);
    }

    private string Draw(string id, FrequencyRange range, double bottomDb, double topDb)
    {
        Chart chart = Chart.OverFrequency(range, "dB", design.GainDb + bottomDb, design.GainDb + topDb);
        if (mask is not null)
        {
            chart.Forbid(mask, design.GainDb);
        }

        double[] grid = [.. FrequencyGrid.Logarithmic(range, SmoothPoints).Concat(design.Grid.Where(f => f > range.Low && f < range.High)).Order()];
        foreach ((int index, (string name, ILinearFilter filter)) in realisations.Prepend(("design", design)).Index())
        {
            chart.Draw(name, index == 0 ? DesignColour : Colours[(index - 1) % Colours.Length], index == 0 ? 4 : 1.3, grid.Select(f => (f, filter.At(f).MagnitudeDb)));
        }

        return chart.ToSvg(id);
    }
}
