using FilterGen.Circuits;
using FilterGen.Design;

namespace FilterGen.Reports;

/// <summary>What a circuit looks like from its input, around the passband.</summary>
internal static class CircuitPlots
{
    public static IEnumerable<(Chart Chart, string Caption)> Of(Circuit circuit, Mask? mask)
    {
        FrequencyRange range = Viewport.Passband(circuit.Design, mask).Hertz;
        double[] grid = [.. FrequencyGrid.Smooth(range, circuit.Design)];
        Chart With(Chart chart, params (string? Name, Func<double, double> Curve)[] lines)
        {
            foreach ((int index, (string? name, Func<double, double> curve)) in lines.Index())
            {
                chart.Draw(name, Chart.Colour(index), 1.3, grid.Select(hertz => (hertz, curve(hertz))));
            }

            return chart;
        }

        if (circuit.ReturnLossDb is { } least)
        {
            yield return (With(Chart.OverFrequency(range, "dB", 0, Math.Max(40, least + 20)), (null, circuit.ReturnLossAt)), "Return loss at the input.");
        }

        double ohms = circuit.Netlist.Ladder.ReferenceOhms;
        yield return (With(Chart.OverFrequency(range, "ohm", -2 * ohms, 3 * ohms), ("resistance", hertz => circuit.InputImpedance(hertz).Real), ("reactance", hertz => circuit.InputImpedance(hertz).Imaginary)), "Input impedance.");
    }
}
