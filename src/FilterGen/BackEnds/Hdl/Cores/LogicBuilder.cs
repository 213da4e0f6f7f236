using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>An operand with a sign that is still to be applied, which the next adder does for nothing.</summary>
internal readonly record struct Term(Operand Operand, bool IsNegated = false)
{
    public ValueRange Range => Operand.Range * (IsNegated ? -1 : 1);

    public static Term operator -(Term term) => term with { IsNegated = !term.IsNegated };

    public static Term operator <<(Term term, int bits) => term with { Operand = term.Operand.Scaled(bits) };

    /// <summary>Times the sign and the power of two that a constant has beside its odd part.</summary>
    public Term TimesRestOf(long constant) => (constant < 0 ? -this : this) << (int)long.TrailingZeroCount(constant);
}

/// <summary>Collects nets block by block, then cuts the blocks into steps.</summary>
internal sealed class LogicBuilder(HardwareCosts costs)
{
    private readonly HashSet<string> _names = [];
    private readonly Dictionary<string, int> _repeats = [];
    private readonly List<Net> _ports = [];
    private readonly List<Draft> _drafts = [];
    private List<Net> _nets = [];
    private int _count;

    public Net Port(string name, ValueRange range)
    {
        _ports.Add(Make(name, Gate.Port, range));
        return _ports[^1];
    }

    public Operand Constant(long value) => new(new Net(_count++, "", Gate.Constant, new(value, value)));

    public Operand Add(string name, Gate gate, ValueRange range, Operand a, Operand b = default, Operand? when = null)
    {
        Net net = Make(name, gate, range);
        (net.A, net.B, net.When) = (a, b, when);
        return Append(net);
    }

    /// <summary>Its source may be given later.</summary>
    public Operand State(string name, ValueRange range, Operand source = default) =>
        Append(new Net(_count++, Unique(name), Gate.Register, range) { IsState = true, A = source });

    public Operand Convolve(string name, ValueRange range, Operand input, Convolution sum) =>
        Append(new Net(_count++, Unique(name), Gate.Convolve, range) { A = input, Convolution = sum });

    /// <summary>One adder, without the low bits that are zero in both terms.</summary>
    /// <param name="name">Of the result.</param>
    /// <param name="a">A term.</param>
    /// <param name="b">The other.</param>
    /// <param name="range">Of the result, where more is known than the terms' ranges give.</param>
    public Term Sum(string name, Term a, Term b, ValueRange? range = null)
    {
        // The low bits of the first term pass by the adder.
        (a, b) = (a.IsNegated == b.IsNegated ? a.Operand.Up > b.Operand.Up : a.IsNegated) ? (b, a) : (a, b);
        int zeros = Math.Min(a.Operand.Up, b.Operand.Up);
        ValueRange own = ((range ?? (a.Range + b.Range)) * (a.IsNegated ? -1 : 1)) >> zeros;
        return new(
            Add(
                    name,
                    a.IsNegated == b.IsNegated ? Gate.Add : Gate.Subtract,
                    own,
                    a.Operand.Scaled(-zeros),
                    b.Operand.Scaled(-zeros)
                )
                .Scaled(zeros),
            a.IsNegated
        );
    }

    /// <summary>The term's value, at the price of an adder if it is negated.</summary>
    public Operand Signed(string name, Term term) =>
        !term.IsNegated
            ? term.Operand
            : Add(name, Gate.Negate, term.Range >> term.Operand.Up, term.Operand with { Up = 0 })
                .Scaled(term.Operand.Up);

    /// <summary>The same in a net of its own.</summary>
    public Net Whole(string name, Term term) =>
        Signed(name, term) is var value && value.IsWhole ? value.Net : Add(name, Gate.Copy, value.Range, value).Net;

    /// <summary>Later blocks may read the nets of <paramref name="outputs"/>, and no others.</summary>
    public void EndBlock(string name, IEnumerable<string> comment, IEnumerable<Net> outputs)
    {
        _drafts.Add(new(name, [.. comment], [.. _nets], [.. outputs.Distinct()]));
        _nets = [];
    }

    /// <summary>The result is the first output of the last block.</summary>
    public Logic Finish()
    {
        (ImmutableArray<Block> blocks, Net result) = new Pipeliner(costs, Make).Cut(_drafts);
        var logic = new Logic([.. _ports], blocks, result);
        Polarity.Assign(logic, costs);
        if (costs.InverterBit > 0)
        {
            SharedSigns.Mark(logic);
        }

        return logic;
    }

    private Net Make(string name, Gate gate, ValueRange range) => new(_count++, Unique(name), gate, range);

    private Operand Append(Net net)
    {
        _nets.Add(net);
        return new(net);
    }

    private string Unique(string stem)
    {
        string name = stem;
        while (!_names.Add(name))
        {
            name = Invariant($"{stem}{_repeats[stem] = _repeats.GetValueOrDefault(stem, 1) + 1}");
        }

        return name;
    }
}

/// <summary>
/// A block before it is cut. Its nets are in order of evaluation, and only a state may refer forward.
/// </summary>
internal sealed record Draft(
    string Name,
    ImmutableArray<string> Comment,
    ImmutableArray<Net> Nets,
    ImmutableArray<Net> Outputs
);
