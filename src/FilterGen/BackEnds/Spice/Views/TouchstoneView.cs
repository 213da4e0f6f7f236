using System.Globalization;
using System.Numerics;
using FilterGen.Circuits;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Spice.Views;

/// <summary>
/// A circuit's scattering parameters. Each port's reference is its own end; a lossless end takes the other's.
/// </summary>
internal sealed class TouchstoneView
{
    public TouchstoneView(Circuit circuit, FrequencyRange range)
    {
        Ladder ladder = circuit.Netlist.Ladder;
        ladder = ladder with
        {
            SourceOhms = ladder.ReferenceOhms,
            LoadOhms = double.IsFinite(ladder.LoadOhms) ? ladder.LoadOhms : ladder.SourceOhms,
        };
        (FirstOhms, SecondOhms) = (Quantity.Exact(ladder.SourceOhms), Quantity.Exact(ladder.LoadOhms));
        ChainModel forward = new(ladder, circuit.Netlist.Losses),
            backward = new(ladder.Reversed(), circuit.Netlist.Losses);
        string Row(double hertz)
        {
            ((Complex s21, Complex input), (Complex s12, Complex output)) = (forward.At(hertz), backward.At(hertz));
            Complex[] row = [forward.Reflection(input), s21, s12, backward.Reflection(output)];
            return string.Join(
                ' ',
                row.SelectMany(s => new[] { s.Real, s.Imaginary }).Select(Print).Prepend(Netlist.Print(hertz))
            );
        }

        Rows =
        [
            .. FrequencyGrid
                .Smooth(range, circuit.Design)
                .Select(hertz => Netlist.AsPrinted(hertz))
                .Distinct()
                .Select(Row),
        ];
    }

    public string FirstOhms { get; }

    public string SecondOhms { get; }

    /// <summary>Frequency, S11, S21, S12, S22, each as its real and imaginary part.</summary>
    public ImmutableArray<string> Rows { get; }

    public int Count => Rows.Length;

    private static string Print(double value) =>
        (value + 0.0).ToString("0.000000000e+00", CultureInfo.InvariantCulture);
}
