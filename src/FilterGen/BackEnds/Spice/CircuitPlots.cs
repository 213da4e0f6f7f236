using FilterGen.Circuits;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Reports;

namespace FilterGen.BackEnds.Spice;

/// <summary>How a circuit is drawn beside its design, and what it looks like from its input.</summary>
internal static class CircuitPlots
{
    public static Curve CurveOf(string name, Circuit circuit) =>
        new(name, circuit.Simulator, circuit.OffsetDb)
        {
            LossDb = circuit.Options.HasLosses ? circuit.SharedLossDb : 0,
            MaskShiftDb = circuit.MaskShiftDb,
        };

    /// <summary>Text that is equal for circuits that can share a plot, as they have one design and one mask.</summary>
    public static string Backdrop(Circuit circuit)
    {
        IEnumerable<string> poles = circuit.Design.Poles.Select(pole => Invariant($"{circuit.Design.ScaleHz * pole}"));
        return Invariant($"{string.Join(' ', poles)} {circuit.MaskShiftDb:0.000}");
    }

    /// <summary>The return loss and the impedance, around the passband.</summary>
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
            yield return (
                With(Chart.OverFrequency(range, "dB", 0, Math.Max(40, least + 20)), (null, circuit.ReturnLossAt)),
                "Return loss at the input."
            );
        }

        double ohms = circuit.Netlist.Ladder.ReferenceOhms;
        yield return (
            With(
                Chart.OverFrequency(range, "ohm", -2 * ohms, 3 * ohms),
                ("resistance", hertz => circuit.InputImpedance(hertz).Real),
                ("reactance", hertz => circuit.InputImpedance(hertz).Imaginary)
            ),
            "Input impedance."
        );
    }
}
