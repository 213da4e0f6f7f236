namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// When each bit of each net settles within one clock, in nanoseconds. Bits are followed one by one because ripple
/// adders in a row overlap: the second starts on the low bits while the first is still carrying.
/// </summary>
/// <param name="timing">The device's delays.</param>
/// <param name="needsInverter">Whether a net takes an operand through a cell of its own.</param>
internal sealed class Arrivals(Timing timing, Func<Net, Operand, bool> needsInverter)
{
    private readonly Dictionary<Net, double[]> _bits = [];

    /// <summary>
    /// The clock period that the net needs, if a register takes it. Nets that were not added before it count as
    /// registers.
    /// </summary>
    public double Add(Net net)
    {
        double[] bits = _bits[net] = new double[net.Bits];
        if (net.IsSum || net.Gate is Gate.Negate or Gate.Round)
        {
            Ripple(net, bits);
        }
        else if (!net.IsSettled)
        {
            double latest = net.Operands.Max(operand => At(operand, operand.Bits));
            Array.Fill(
                bits,
                latest
                    + net switch
                    {
                        { Gate: Gate.Multiply } => timing.DspNs,
                        { Gate: Gate.Convolve } => timing.DspNs + timing.LogicNs + (net.Bits * timing.CarryNs),
                        { Gate: Gate.Saturate } => 2 * timing.LogicNs,
                        { When: not null } => timing.LogicNs,
                        _ => 0,
                    }
            );
        }

        return bits[^1] + timing.RegisterNs;
    }

    public void Forget(Net net) => _bits.Remove(net);

    private void Ripple(Net net, double[] bits)
    {
        double Lead(Operand operand) =>
            operand.Net is not null && needsInverter(net, operand) ? 2 * timing.LogicNs : timing.LogicNs;
        (double leadA, double leadB) = (Lead(net.A), Lead(net.B));
        int first = net.IsSum ? net.B.Up : 0;
        double carry = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            if (i < first)
            {
                bits[i] = At(net.A, i);
                continue;
            }

            carry = Math.Max(
                carry + timing.CarryNs,
                Math.Max(At(net.A, i) + leadA, net.IsSum ? At(net.B, i) + leadB : 0)
            );
            bits[i] = carry;
        }
    }

    private double At(Operand operand, int bit) =>
        bit >= operand.Up && _bits.TryGetValue(operand.Net, out double[]? bits)
            ? bits[Math.Min(bit - operand.Up + operand.Down, bits.Length - 1)]
            : 0;
}
