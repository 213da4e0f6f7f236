using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Nets;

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
    /// For nets whose inverters are not yet placed. Only one is certain: that of a net less its own shift.
    /// </summary>
    public static Arrivals BeforePolarity(Fpga fpga) =>
        new(fpga.Timing, (net, operand) =>
            fpga.Prices.ChargesForInverters && net.Gate == Gate.Subtract && net.A.Net == net.B.Net && operand == net.B
        );

    /// <summary>
    /// Times nets in order, and returns the clock period that they need if registers take them. A net that has not
    /// been added counts as a register.
    /// </summary>
    public double AddAll(ReadOnlySpan<Net> nets)
    {
        double periodNs = timing.RegisterNs;
        foreach (Net net in nets)
        {
            double[] bits = Add(net);
            periodNs = Math.Max(periodNs, bits[^1] + timing.RegisterNs);
        }

        return periodNs;
    }

    public void Remove(ReadOnlySpan<Net> nets)
    {
        foreach (Net net in nets)
        {
            _bits.Remove(net);
        }
    }

    private double[] Add(Net net)
    {
        double[] bits = new double[net.Bits];
        _bits[net] = bits;
        if (net.IsAdder)
        {
            Ripple(net, bits);
        }
        else if (!net.IsSettled)
        {
            double latestInput = net.Operands.Max(operand => ArrivalOf(operand, operand.Bits));
            Array.Fill(bits, latestInput + DelayNs(net));
        }

        return bits;
    }

    /// <summary>The delay of a gate whose bits all settle together.</summary>
    private double DelayNs(Net net) =>
        net switch
        {
            { Gate: Gate.Multiply } => timing.DspNs,
            { Macro: { } macro } => macro.DelayNs(net, timing),
            { Gate: Gate.Saturate } => 2 * timing.LogicNs,
            { When: not null } => timing.LogicNs,
            _ => 0,
        };

    private void Ripple(Net net, double[] bits)
    {
        double entryOfA = EntryNs(net, net.A);
        double entryOfB = EntryNs(net, net.B);
        int bypassingBits = net.IsSum ? net.B.Up : 0;
        double carry = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            if (i < bypassingBits)
            {
                bits[i] = ArrivalOf(net.A, i);
                continue;
            }

            double fromA = ArrivalOf(net.A, i) + entryOfA;
            double fromB = net.IsSum ? ArrivalOf(net.B, i) + entryOfB : 0;
            carry = Math.Max(carry + timing.CarryNs, Math.Max(fromA, fromB));
            bits[i] = carry;
        }
    }

    /// <summary>The time that an operand takes to enter an adder's carry chain.</summary>
    private double EntryNs(Net adder, Operand operand) =>
        operand.Net is not null && needsInverter(adder, operand) ? 2 * timing.LogicNs : timing.LogicNs;

    private double ArrivalOf(Operand operand, int bit) =>
        bit >= operand.Up && _bits.TryGetValue(operand.Net, out double[]? bits)
            ? bits[Math.Min(bit - operand.Up + operand.Down, bits.Length - 1)]
            : 0;
}
