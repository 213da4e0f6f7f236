using FilterGen.Circuits.Ladders;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Reports.Charts;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>Plots of what a ladder looks like from its input.</summary>
internal static class InputPlots
{
    private const double LineWidth = 1.3;

    // The axis of the return loss reaches this high, and this far above the passband's least.
    private const double MinTopDb = 40;
    private const double HeadroomDb = 20;

    /// <summary>The return loss and the impedance, around the passband.</summary>
    public static IEnumerable<Plot> Of(LadderCircuit circuit, LadderAnalysis analysis)
    {
        FrequencyRange range = Viewport.Passband(circuit.Design, circuit.Filter.Mask).Hertz;
        double[] grid = [.. FrequencyGrid.Smooth(range, circuit.Design)];
        void Draw(Chart chart, int colour, string? name, Func<double, double> curve) =>
            chart.Draw(name, Chart.Colour(colour), LineWidth, grid.Select(hertz => (hertz, curve(hertz))));

        if (analysis.ReturnLossDb is { } least)
        {
            Chart returnLoss = Chart.OverFrequency(range, "dB", 0, Math.Max(MinTopDb, least + HeadroomDb));
            Draw(returnLoss, colour: 0, name: null, circuit.ReturnLossAt);
            yield return new(returnLoss, "Return loss at the input.");
        }

        double ohms = circuit.Wired.Ladder.ReferenceOhms;
        Chart impedance = Chart.OverFrequency(range, "ohm", -2 * ohms, 3 * ohms);
        Draw(impedance, colour: 0, "resistance", hertz => circuit.InputImpedance(hertz).Real);
        Draw(impedance, colour: 1, "reactance", hertz => circuit.InputImpedance(hertz).Imaginary);
        yield return new(impedance, "Input impedance.");
    }
}
