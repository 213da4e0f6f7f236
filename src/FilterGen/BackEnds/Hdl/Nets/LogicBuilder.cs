using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>Collects nets block by block, then cuts the blocks into steps.</summary>
internal sealed class LogicBuilder(LogicOptions options)
{
    private readonly NetFactory _factory = new();
    private readonly List<Net> _ports = [];
    private readonly List<BlockDraft> _drafts = [];
    private readonly List<Net> _openBlock = [];

    public Operand Port(string name, ValueRange range)
    {
        Net port = _factory.Make(name, Gate.Port, range);
        _ports.Add(port);
        return new(port);
    }

    public Operand Constant(long value) => new(_factory.Constant(value));

    /// <summary>Adds a net to the open block.</summary>
    public Operand Add(string name, Gate gate, ValueRange range, Operand a, Operand b = default, Operand? when = null)
    {
        Net net = _factory.Make(name, gate, range);
        net.B = b;
        net.When = when;
        return Append(net, a);
    }

    /// <summary>Adds a register of the filter's memory. Its source may be set later.</summary>
    public Operand State(string name, ValueRange range, Operand source = default) =>
        Append(_factory.Make(name, Gate.Register, range, isState: true), source);

    public Operand AddMacro(string name, ValueRange range, Operand input, Macro macro) =>
        Append(_factory.Make(name, Gate.Macro, range, macro: macro), input);

    /// <summary>Adds one adder, without the low bits that are zero in both terms.</summary>
    /// <param name="name">The name of the result.</param>
    /// <param name="a">A term.</param>
    /// <param name="b">The other term.</param>
    /// <param name="range">The range of the result, where more is known than the terms' ranges give.</param>
    public Term Sum(string name, Term a, Term b, ValueRange? range = null)
    {
        // A subtrahend goes second. In a sum the term with more low zeros does, so that the low bits of the first
        // pass by the adder.
        bool signsAgree = a.IsNegated == b.IsNegated;
        bool swaps = signsAgree ? a.Operand.Up > b.Operand.Up : a.IsNegated;
        if (swaps)
        {
            (a, b) = (b, a);
        }

        int zeros = Math.Min(a.Operand.Up, b.Operand.Up);
        ValueRange total = range ?? (a.Range + b.Range);
        Operand adder = Add(
            name,
            signsAgree ? Gate.Add : Gate.Subtract,
            (total * a.Sign) >> zeros,
            a.Operand.Scaled(-zeros),
            b.Operand.Scaled(-zeros)
        );
        return new(adder.Scaled(zeros), a.IsNegated);
    }

    /// <summary>Gives a term's value, at the price of an adder if it is negated.</summary>
    public Operand ApplySign(string name, Term term)
    {
        if (!term.IsNegated)
        {
            return term.Operand;
        }

        int zeros = term.Operand.Up;
        Operand negated = Add(name, Gate.Negate, term.Range >> zeros, term.Operand with { Up = 0 });
        return negated.Scaled(zeros);
    }

    /// <summary>Gives a net that holds a term's value, with no sign or shift left to apply.</summary>
    public Net ToNet(string name, Term term)
    {
        Operand value = ApplySign(name, term);
        return value.IsWhole ? value.Net : Add(name, Gate.Copy, value.Range, value).Net;
    }

    /// <summary>Closes the open block. Later blocks may read the nets of <paramref name="outputs"/> alone.</summary>
    public void EndBlock(string name, IEnumerable<string> comment, IEnumerable<Net> outputs)
    {
        _drafts.Add(new(name, [.. comment], [.. _openBlock], [.. outputs.Distinct()]));
        _openBlock.Clear();
    }

    /// <summary>Pipelines the blocks. The result is the first output of the last block.</summary>
    public Logic Finish()
    {
        (ImmutableArray<Block> blocks, Net result) = Pipeliner.Cut(_drafts, options, _factory);
        var logic = new Logic([.. _ports], blocks, result);
        Polarity.Assign(logic, options.Fpga);
        if (options.Fpga.Prices.ChargesForInverters)
        {
            SharedSigns.Mark(logic);
        }

        return logic;
    }

    private Operand Append(Net net, Operand a)
    {
        net.A = a;
        _openBlock.Add(net);
        return new(net);
    }
}
