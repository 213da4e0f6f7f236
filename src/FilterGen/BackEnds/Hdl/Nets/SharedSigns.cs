namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// Finds the sums whose terms have one sign bit. In x + x/4 that bit would drive both inputs of the top cells, and
/// nextpnr 0.4 may then never finish routing an iCE40. Such a sum has the sign of its terms, so only the bits below
/// need an adder, which also saves a cell or two.
/// </summary>
internal sealed class SharedSigns
{
    // For each net whose sign bit is another's, this holds that other.
    private readonly Dictionary<Net, Net> _signOwners = [];

    private SharedSigns() { }

    /// <summary>Sets <see cref="Net.BitsBelowSign"/>.</summary>
    public static void Mark(Logic logic)
    {
        var signs = new SharedSigns();
        foreach (Step step in logic.Steps)
        {
            signs.MarkSums(step);
            signs.MergeRegisters(step);
        }
    }

    private Net SignOwner(Net net) => _signOwners.GetValueOrDefault(net, net);

    private void MarkSums(Step step)
    {
        foreach (Net sum in step.Values.Where(net => net is { Gate: Gate.Add, When: null }))
        {
            Net owner = SignOwner(sum.A.Net);
            if (owner != SignOwner(sum.B.Net))
            {
                continue;
            }

            int signBit = Math.Max(sum.A.Bits, sum.B.Bits) - 1;
            sum.BitsBelowSign = signBit > 0 && sum.Bits > signBit ? signBit : null;
            _signOwners[sum] = sum.Bits > signBit + 1 ? owner : sum;
        }
    }

    /// <summary>Synthesis makes one flip-flop of those with the same input.</summary>
    private void MergeRegisters(Step step)
    {
        ILookup<Net, Net> bySign = step.Registers.ToLookup(register => SignOwner(register.A.Net));
        foreach (IGrouping<Net, Net> alike in bySign)
        {
            foreach (Net register in alike)
            {
                _signOwners[register] = alike.First();
            }
        }
    }
}
