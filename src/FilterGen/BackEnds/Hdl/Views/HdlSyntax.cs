using System.Diagnostics;
using System.Numerics;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.Emit;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>Writes a core's logic as expressions. A derived class supplies the syntax of one language.</summary>
internal abstract class HdlSyntax
{
    protected static string NameOf(Net net) => net.IsInverted ? $"{net.Name}_n" : net.Name;

    protected ImmutableArray<BlockView> WriteBlocks(Logic logic) =>
        [.. logic.Blocks.Select(block => WriteBlock(logic, block))];

    protected abstract string TypeOf(int bits);

    /// <inheritdoc cref="NetView.Rest"/>
    protected abstract string AtRest(Net net);

    /// <summary>The net's value, or with <paramref name="complement"/> its ones' complement, shifted down.</summary>
    protected abstract Expression Read(Net net, int down, bool complement);

    protected abstract Expression ShiftUp(Expression value, int bits);

    protected abstract Expression Not(Expression value);

    /// <summary>A sum or a difference that is wide enough for so many bits.</summary>
    protected abstract Expression Sum(Expression a, char sign, Expression b, int bits);

    /// <summary>So many of an operand's lowest bits, under a zero.</summary>
    protected abstract Expression LowBits(Operand operand, int count);

    /// <summary>Some bits under the sign bit of a net.</summary>
    protected abstract Expression UnderSign(Net net, Expression bits);

    /// <summary>The negative of an operand, wide enough for so many bits.</summary>
    protected abstract Expression Negate(Operand operand, int bits);

    protected abstract Expression Multiply(Expression a, Expression b);

    /// <summary>An operand plus the highest bit that its shift drops.</summary>
    protected abstract Expression Round(Operand operand);

    /// <summary>A net's value, limited to so many bits.</summary>
    protected abstract Expression Saturate(Net source, int bits);

    /// <summary>One of two values, by the lowest bit of an operand; zero where there is no second.</summary>
    protected abstract Expression Choice(Operand condition, Expression chosen, Expression? otherwise, int bits);

    /// <summary>The text of a value for a word of so many bits.</summary>
    protected abstract string Fitted(Expression value, int bits);

    /// <summary>An operand's value, or with <paramref name="complement"/> its ones' complement.</summary>
    protected Expression ValueOf(Operand operand, bool complement = false)
    {
        if (operand.Up == 0)
        {
            return Read(operand.Net, operand.Down, complement);
        }

        // The zeros that are shifted in must be inverted too.
        Expression shifted = ShiftUp(Read(operand.Net, operand.Down, complement: false), operand.Up);
        return NotIf(complement, shifted);
    }

    /// <summary>Whether inversions or a shared sign hide what a sum computes.</summary>
    private static bool IsObscureSum(Net net)
    {
        if (!net.IsSum || net.When is not null)
        {
            return false;
        }

        bool hasInversions = net.IsFlipped || net.IsInverted || net.A.Net.IsInverted || net.B.Net.IsInverted;
        return hasInversions || net.BitsBelowSign is not null;
    }

    private static string InPlainTerms(Net sum)
    {
        static string Power(char sign, int bits) => bits == 0 ? "" : Invariant($"{sign}{BigInteger.One << bits}");
        static string Plain(Operand operand) => operand.Net.Name + Power('/', operand.Down) + Power('*', operand.Up);
        return $"{Plain(sum.A)} {(sum.Gate == Gate.Add ? '+' : '-')} {Plain(sum.B)}";
    }

    private BlockView WriteBlock(Logic logic, Block block) =>
        new(
            block.Name,
            block.Comment,
            [.. block.Steps.Select(step => WriteStep(logic.Steps.IndexOf(step), step))],
            [.. block.Nets.Where(net => net.IsState).Select(WriteNet)],
            block.Steps.SelectMany(step => WriteMacros(logic.Steps.IndexOf(step), step)).SingleOrDefault()
        );

    private IEnumerable<MacroView> WriteMacros(int index, Step step) =>
        from net in step.Values
        where net.Macro is not null
        select net.Macro!.Show(net, new(index, ValueOf(net.A).Within(Binding.Atom)));

    private StepView WriteStep(int index, Step step) =>
        new(
            index,
            [.. step.Values.Where(net => net.Gate != Gate.Macro).Select(WriteNet)],
            [.. step.Registers.Select(WriteNet)]
        );

    private NetView WriteNet(Net net)
    {
        Expression value = WriteGate(net);
        if (net.When is { } condition)
        {
            value = Choice(condition, value, otherwise: net.IsSum ? ValueOf(net.A) : null, net.Bits);
        }

        string? meaning = IsObscureSum(net) ? InPlainTerms(net) : null;
        return new(NameOf(net), TypeOf(net.Bits), Fitted(value, net.Bits), AtRest(net), meaning);
    }

    private Expression WriteGate(Net net) =>
        net.Gate switch
        {
            Gate.Copy or Gate.Register => ValueOf(net.A, complement: net.IsInverted),
            Gate.Add or Gate.Subtract => WriteSum(net),
            Gate.Negate => Negate(net.A, net.Bits),
            Gate.Multiply => Multiply(ValueOf(net.A), ValueOf(net.B)),
            Gate.Round => Round(net.A),
            Gate.Saturate => Saturate(net.A.Net, net.Bits),
            Gate.LowBits => LowBits(net.A, net.Bits - 1),
            Gate.Port or Gate.Constant or Gate.Macro => throw new UnreachableException(
                $"A {net.Gate} is not written as an assignment."
            ),
        };

    /// <summary>A flipped a + b is written not (not a - b), and a flipped a - b is written not (not a + b).</summary>
    private Expression WriteSum(Net net)
    {
        bool adds = (net.Gate == Gate.Add) ^ net.IsFlipped;
        char sign = adds ? '+' : '-';
        if (net.BitsBelowSign is not { } bits)
        {
            Expression sum = Sum(ValueOf(net.A, complement: net.IsFlipped), sign, ValueOf(net.B), net.Bits);
            return NotIf(net.IsFlipped ^ net.IsInverted, sum);
        }

        Expression lowSum = Sum(NotIf(net.IsFlipped, LowBits(net.A, bits)), sign, LowBits(net.B, bits), bits + 1);
        return NotIf(net.IsInverted, UnderSign(net.A.Net, NotIf(net.IsFlipped, lowSum)));
    }

    private Expression NotIf(bool inverts, Expression value) => inverts ? Not(value) : value;
}
