namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// Picks polarities that save inverters; see <see cref="Polarity"/>. Each adder needs its two inputs alike (to add) or
/// opposite (to subtract), so the nets are given two colours to suit as many adders as possible. The constraints are
/// kept in a union-find forest with a parity on each link, and the most valuable are added first.
/// </summary>
internal sealed class PolarityColouring
{
    // This net stands for whatever cannot be inverted for nothing. Its number is the lowest, so it stays a root.
    private static readonly Net Upright = new(-1, "", Gate.Constant, default);

    private readonly Dictionary<Net, (Net Parent, bool IsOpposite)> _links = [];

    // These nets get a row of inverters, and so suit every adder.
    private readonly HashSet<Net> _bothWays = [];

    private PolarityColouring() { }

    public static void Apply(Logic logic)
    {
        Net[] nets = [.. logic.Ports, .. logic.Nets];
        Net[] sums = [.. nets.Where(net => net.IsSum)];
        var colouring = new PolarityColouring();
        colouring.KeepUpright(nets, logic.Result);
        colouring.SuitSums(sums);
        colouring.SuitOtherReaders(nets);
        colouring.SuitBypassingBits(sums);
        foreach (Net net in nets)
        {
            bool mayHoldComplement = net.Gate == Gate.Register && net != logic.Result;
            net.IsInverted = mayHoldComplement && colouring.IsComplement(Origin(net));
            net.IsFlipped = net.IsSum && colouring.ShouldFlip(net);
        }
    }

    /// <summary>The net that sets this one's polarity. A register passes on that of its source.</summary>
    private static Net Origin(Net net)
    {
        while (net.Gate == Gate.Register)
        {
            net = net.A.Net;
        }

        return net;
    }

    private void KeepUpright(Net[] nets, Net result)
    {
        IEnumerable<Net> fixedNets = nets.Where(net => net.Gate != Gate.Register && !Polarity.InvertsForFree(net));
        foreach (Net net in fixedNets.Append(result))
        {
            TryLink(Origin(net), Upright, isOpposite: false);
        }
    }

    /// <summary>Where a sum cannot be suited, the input that more sums read gets the inverters.</summary>
    private void SuitSums(Net[] sums)
    {
        Dictionary<Net, int> readers = sums.SelectMany(sum => new[] { Origin(sum.A.Net), Origin(sum.B.Net) })
            .CountBy(net => net)
            .ToDictionary();

        // A sum of one net with itself leaves no choice, so those come first.
        foreach (Net sum in sums.OrderBy(sum => Origin(sum.A.Net) != Origin(sum.B.Net)))
        {
            Net a = Origin(sum.A.Net);
            Net b = Origin(sum.B.Net);
            if (!TryLink(a, b, isOpposite: sum.Gate == Gate.Subtract))
            {
                _bothWays.Add(readers[a] > readers[b] ? a : b);
            }
        }
    }

    private void SuitOtherReaders(Net[] nets)
    {
        IEnumerable<Net> readers = nets.Where(net =>
            net.Gate is Gate.Round or Gate.Negate or Gate.Multiply or Gate.LowBits or Gate.Macro
        );
        foreach (Net net in readers)
        {
            TryLink(Origin(net.A.Net), Upright, isOpposite: net.Gate == Gate.Negate);
        }
    }

    /// <summary>Low bits that pass by an adder are wires only if they need no inversion.</summary>
    private void SuitBypassingBits(Net[] sums)
    {
        foreach (Net sum in sums.Where(sum => sum.B.Up > 0).OrderByDescending(sum => sum.B.Up))
        {
            TryLink(Origin(sum.A.Net), sum, isOpposite: false);
        }
    }

    /// <summary>A sum follows its first input, unless only the second has a fixed polarity.</summary>
    private bool ShouldFlip(Net sum)
    {
        Net a = Origin(sum.A.Net);
        Net b = Origin(sum.B.Net);
        bool followsSecond = _bothWays.Contains(a) && !_bothWays.Contains(b);
        return followsSecond ? IsComplement(b) ^ (sum.Gate == Gate.Subtract) : IsComplement(a);
    }

    private bool IsComplement(Net net) => !_bothWays.Contains(net) && FindRoot(net).IsOpposite;

    /// <summary>Binds two nets as alike or opposite. Returns false if they are already bound the other way.</summary>
    private bool TryLink(Net a, Net b, bool isOpposite)
    {
        if (_bothWays.Contains(a) || _bothWays.Contains(b))
        {
            return true;
        }

        (Net rootOfA, bool aOpposesRoot) = FindRoot(a);
        (Net rootOfB, bool bOpposesRoot) = FindRoot(b);
        bool rootsOppose = aOpposesRoot ^ bOpposesRoot ^ isOpposite;
        if (rootOfA == rootOfB)
        {
            return !rootsOppose;
        }

        (Net child, Net parent) = rootOfA.Id > rootOfB.Id ? (rootOfA, rootOfB) : (rootOfB, rootOfA);
        _links[child] = (parent, rootsOppose);
        return true;
    }

    private (Net Root, bool IsOpposite) FindRoot(Net net)
    {
        bool isOpposite = false;
        while (_links.TryGetValue(net, out (Net Parent, bool IsOpposite) link))
        {
            net = link.Parent;
            isOpposite ^= link.IsOpposite;
        }

        return (net, isOpposite);
    }
}
