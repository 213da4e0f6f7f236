using FilterGen.Circuits;
using FilterGen.Design.Masks;

namespace FilterGen.BackEnds.Spice.Views;

/// <summary>An .ac analysis.</summary>
/// <param name="Arguments">What follows <c>.ac</c>.</param>
/// <param name="Points">How many frequencies it gives.</param>
/// <param name="Hertz">What they span.</param>
internal sealed record Sweep(string Arguments, int Points, FrequencyRange Hertz)
{
    public static Sweep Even(FrequencyRange hertz, int points) =>
        new(Invariant($"lin {points} {Netlist.Print(hertz.Low)} {Netlist.Print(hertz.High)}"), points, hertz);
}
