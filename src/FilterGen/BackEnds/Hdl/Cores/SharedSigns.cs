namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// In x + x/4 one sign bit would drive both inputs of the top cells, and nextpnr 0.4 may then never finish routing an
/// iCE40. Such a sum has the sign of its terms, so only the bits below need an adder, which also saves a cell or two.
/// </summary>
internal static class SharedSigns
{
    public static void Mark(Logic logic)
    {
        // For each net whose sign bit is another's, that other.
        Dictionary<Net, Net> owners = [];
        Net OwnerOf(Net net) => owners.GetValueOrDefault(net, net);
        foreach (Step step in logic.Steps)
        {
            foreach (
                Net sum in step.Values.Where(net =>
                    net is { Gate: Gate.Add, When: null } && OwnerOf(net.A.Net) == OwnerOf(net.B.Net)
                )
            )
            {
                int sign = Math.Max(sum.A.Bits, sum.B.Bits) - 1;
                sum.BitsBelowSign = sum.Bits > sign && sign > 0 ? sign : null;
                owners[sum] = sum.Bits > sign + 1 ? OwnerOf(sum.A.Net) : sum;
            }

            // Synthesis makes one flip-flop of those with the same input.
            foreach (IGrouping<Net, Net> alike in step.Registers.GroupBy(register => OwnerOf(register.A.Net)).ToArray())
            {
                alike.ToList().ForEach(register => owners[register] = alike.First());
            }
        }
    }
}
