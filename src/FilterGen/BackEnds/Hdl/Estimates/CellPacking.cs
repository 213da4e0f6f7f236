using System.Numerics;
using FilterGen.BackEnds.Hdl.Nets;

namespace FilterGen.BackEnds.Hdl.Estimates;

/// <summary>
/// Counts the cells that logic packs into on a device such as the iCE40. A cell has a LUT, a carry and a flip-flop,
/// but only one output, so a flip-flop shares a cell only with a LUT that drives nothing else. That differs from bit
/// to bit of one word, so each bit is followed from the result back to the ports.
/// </summary>
internal static class CellPacking
{
    /// <summary>Counts the cells, without the registers of the ports, which belong to the core's frame.</summary>
    /// <param name="logic">What to count.</param>
    /// <param name="tables">For a port that is read from a table, the values that it can take.</param>
    public static int Count(Logic logic, params IEnumerable<(Net Port, BigInteger[] Values)> tables)
    {
        Bit[] result = BitMapper.Map(logic, tables.ToDictionary());
        HashSet<Signal> live = Trace(result);
        return live.Sum(signal => CellsOfDriver(signal, live) + (signal.NeedsInverter ? 1 : 0));
    }

    /// <summary>Finds the signals that the result depends on, and counts the readers of each.</summary>
    private static HashSet<Signal> Trace(Bit[] result)
    {
        HashSet<Signal> live = [];
        var open = new Stack<Bit>(result);
        while (open.TryPop(out Bit bit))
        {
            if (bit.Signal is not { } signal)
            {
                continue;
            }

            signal.AddReader(bit.IsInverted);
            if (live.Add(signal))
            {
                signal.Inputs.ForEach(open.Push);
            }
        }

        return live;
    }

    private static int CellsOfDriver(Signal signal, HashSet<Signal> live) =>
        signal.Driver switch
        {
            Driver.Outside => 0,
            Driver.Lut => 1,
            Driver.Carry => signal.Partner is { } lut && live.Contains(lut) ? 0 : 1,
            Driver.FlipFlop => HasLutToItself(signal.Inputs[0]) ? 0 : 1,
        };

    private static bool HasLutToItself(Bit input) =>
        input.Signal is { } signal && signal.HasLutForOneReader(input.IsInverted);
}
