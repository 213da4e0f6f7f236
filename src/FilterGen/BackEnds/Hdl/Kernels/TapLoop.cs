using System.Diagnostics;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>
/// A convolution as a table of taps and a loop over it. It takes the sum in transposed form, with one adder between any
/// two registers.
/// </summary>
internal sealed class TapLoop(Convolution sum, string suffix) : Macro
{
    /// <summary>Each tap takes a multiply and an add.</summary>
    public override int Evaluations => 2 * sum.Taps.Length;

    public override int StateBits(Net net) => net.Bits * (sum.Taps.Length - 1);

    public override double DelayNs(Net net, Timing timing) =>
        timing.DspNs + timing.LogicNs + (net.Bits * timing.CarryNs);

    public override Resources EstimateArea(Net net, Fpga fpga)
    {
        int inProducts = sum.Terms.Sum(term => Multipliers.EstimateAdderBits(term.Tap, net.A.Bits));
        int inSums = net.Bits * (sum.Taps.Count(tap => tap != 0) - 1);
        return new(Luts: fpga.Prices.AdderBit * (inProducts + inSums), FlipFlops: StateBits(net));
    }

    public override int CountCells(Net net) =>
        throw new UnreachableException("A loop over taps is built only where the target names no device.");

    public override Func<long, long> Start()
    {
        var history = new DelayLine<long>(sum.Taps.Length);
        return input => sum.Apply(history.Push(input));
    }

    public override MacroView Show(Net net, MacroPlace place) => new TapLoopView(net, place, sum, suffix);
}
