using System.Globalization;
using System.Numerics;
using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Netlists;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>A circuit's scattering parameters.</summary>
/// <param name="FirstOhms">The reference of the input port.</param>
/// <param name="SecondOhms">The reference of the output port.</param>
/// <param name="Rows">The frequency, then S11, S21, S12 and S22, each as its real and imaginary part.</param>
internal sealed record TouchstoneView(string FirstOhms, string SecondOhms, ImmutableArray<string> Rows)
{
    public int Count => Rows.Length;

    /// <summary>Each port's reference is its own end; a lossless end takes the other's.</summary>
    public static TouchstoneView Simulate(LadderCircuit circuit)
    {
        Ladder built = circuit.Wired.Ladder;
        Ladder ladder = built with
        {
            SourceOhms = built.ReferenceOhms,
            LoadOhms = double.IsFinite(built.LoadOhms) ? built.LoadOhms : built.SourceOhms,
        };
        var forward = new ChainModel(ladder, circuit.Wired.Losses);
        var backward = new ChainModel(ladder.Reversed(), circuit.Wired.Losses);

        FrequencyRange range = Viewport.Whole(circuit.Design, circuit.Filter.Mask).Hertz;
        IEnumerable<double> grid = FrequencyGrid.Smooth(range, circuit.Design);
        IEnumerable<double> printed = grid.Select(hertz => SpiceNumber.AsPrinted(hertz)).Distinct();
        return new TouchstoneView(
            Quantity.Exact(ladder.SourceOhms),
            Quantity.Exact(ladder.LoadOhms),
            [.. printed.Select(hertz => Row(hertz, forward, backward))]
        );
    }

    private static string Row(double hertz, ChainModel forward, ChainModel backward)
    {
        (Complex s21, Complex inputImpedance) = forward.At(hertz);
        (Complex s12, Complex outputImpedance) = backward.At(hertz);
        Complex s11 = forward.Reflection(inputImpedance);
        Complex s22 = backward.Reflection(outputImpedance);
        return string.Join(' ', SpiceNumber.Print(hertz), Print(s11), Print(s21), Print(s12), Print(s22));
    }

    private static string Print(Complex value) => $"{Print(value.Real)} {Print(value.Imaginary)}";

    /// <summary>Adding zero turns a negative zero into a positive one.</summary>
    private static string Print(double value) =>
        (value + 0.0).ToString("0.000000000e+00", CultureInfo.InvariantCulture);
}
