namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// An iCE40's carry chain cannot invert an input, so a subtraction takes a second row of LUTs unless its subtrahend
/// arrives inverted. An adder's own LUTs can give its sum either way, though, and not (not a + b) is a - b. So each
/// adder needs its two inputs alike (to add) or opposite (to subtract), and the nets are coloured to suit as many
/// adders as possible.
/// </summary>
internal sealed class Polarity
{
    // Stands for whatever cannot be inverted for nothing. Its number is the lowest, so it stays a root.
    private static readonly Net Upright = new(-1, "", Gate.Constant, default);

    // A forest in which each net is alike or opposite to its parent.
    private readonly Dictionary<Net, (Net Parent, bool IsOpposite)> _links = [];

    // Nets that get a row of inverters, and so suit every adder.
    private readonly HashSet<Net> _bothWays = [];

    public static void Assign(Logic logic, HardwareCosts costs)
    {
        if (costs.InverterBit > 0)
        {
            new Polarity().Colour(logic);
        }

        // Yosys would merge two adders into a carry-save tree, which takes half as many LUTs again. An inversion
        // between them stops that.
        foreach (
            Net sum in logic.Nets.Where(net =>
                costs.Device is not null && net is { IsSum: true, When: null, IsFlipped: false }
            )
        )
        {
            sum.IsInverted =
                logic.Uses[sum].ToArray() is [({ IsSum: true } reader, { IsWhole: true } operand)]
                && !(reader.IsFlipped && reader.A == operand);
        }
    }

    /// <summary>Whether an adder's carry chain takes the complement of this operand.</summary>
    public static bool TakesComplement(Net reader, Operand operand) =>
        reader.Gate == Gate.Negate
        || (reader.IsSum && reader.IsFlipped ^ (reader.Gate == Gate.Subtract && operand != reader.A));

    /// <summary>Whether that is not what the net's own cells give.</summary>
    public static bool NeedsInverter(Logic logic, Net reader, Operand operand) =>
        IsChained(reader, operand) && TakesComplement(reader, operand) != GivesComplement(logic, operand.Net);

    private static bool IsChained(Net reader, Operand operand) =>
        (reader.IsSum || reader.Gate is Gate.Negate or Gate.Round) && operand != reader.When;

    private static bool GivesComplement(Logic logic, Net net) =>
        net.IsSettled
            ? net.IsInverted
            : IsFree(net)
                && logic
                    .Uses[net]
                    .All(use =>
                        use.Reader.Gate == Gate.Register
                            ? use.Reader.IsInverted
                            : TakesComplement(use.Reader, use.Operand)
                    );

    private static bool IsFree(Net net) => net.IsSum || net.Gate is Gate.Negate or Gate.Round || net.When is not null;

    /// <summary>A register passes on the polarity of its source.</summary>
    private static Net Origin(Net net)
    {
        while (net.Gate == Gate.Register)
        {
            net = net.A.Net;
        }

        return net;
    }

    private void Colour(Logic logic)
    {
        Net[] nets = [.. logic.Ports, .. logic.Nets],
            sums = [.. nets.Where(net => net.IsSum)];
        Dictionary<Net, int> demand = sums.SelectMany(sum => new[] { Origin(sum.A.Net), Origin(sum.B.Net) })
            .CountBy(net => net)
            .ToDictionary();
        foreach (Net net in nets.Where(net => net.Gate != Gate.Register && !IsFree(net)).Append(logic.Result))
        {
            Link(Origin(net), Upright, isOpposite: false);
        }

        foreach (Net sum in sums.OrderBy(sum => Origin(sum.A.Net) != Origin(sum.B.Net)))
        {
            (Net a, Net b) = (Origin(sum.A.Net), Origin(sum.B.Net));
            if (!Link(a, b, sum.Gate == Gate.Subtract))
            {
                _bothWays.Add(demand[a] > demand[b] ? a : b);
            }
        }

        foreach (Net net in nets.Where(net => net.Gate is Gate.Round or Gate.Negate or Gate.Multiply or Gate.LowBits))
        {
            Link(Origin(net.A.Net), Upright, net.Gate == Gate.Negate);
        }

        // Low bits that pass by an adder are wires only if they need no inversion.
        foreach (Net sum in sums.Where(sum => sum.B.Up > 0).OrderByDescending(sum => sum.B.Up))
        {
            Link(Origin(sum.A.Net), sum, isOpposite: false);
        }

        foreach (Net net in nets)
        {
            net.IsInverted = net.Gate == Gate.Register && net != logic.Result && IsComplement(Origin(net));
            net.IsFlipped =
                net.IsSum
                && (
                    _bothWays.Contains(Origin(net.A.Net)) && !_bothWays.Contains(Origin(net.B.Net))
                        ? IsComplement(Origin(net.B.Net)) ^ (net.Gate == Gate.Subtract)
                        : IsComplement(Origin(net.A.Net))
                );
        }
    }

    private bool IsComplement(Net net) => !_bothWays.Contains(net) && Find(net).IsOpposite;

    /// <summary>False if the two are already bound the other way.</summary>
    private bool Link(Net a, Net b, bool isOpposite)
    {
        if (_bothWays.Contains(a) || _bothWays.Contains(b))
        {
            return true;
        }

        ((Net rootA, bool turnA), (Net rootB, bool turnB)) = (Find(a), Find(b));
        if (rootA != rootB)
        {
            _links[rootA.Id > rootB.Id ? rootA : rootB] = (
                rootA.Id > rootB.Id ? rootB : rootA,
                turnA ^ turnB ^ isOpposite
            );
        }

        return rootA != rootB || (turnA ^ turnB) == isOpposite;
    }

    private (Net Root, bool IsOpposite) Find(Net net)
    {
        bool isOpposite = false;
        while (_links.TryGetValue(net, out (Net Parent, bool IsOpposite) link))
        {
            (net, isOpposite) = (link.Parent, isOpposite ^ link.IsOpposite);
        }

        return (net, isOpposite);
    }
}
