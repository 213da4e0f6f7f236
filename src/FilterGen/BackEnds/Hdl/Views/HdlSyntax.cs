using System.Numerics;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Emit;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>A net in one language.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Type">Its type.</param>
/// <param name="Value">What it takes.</param>
/// <param name="Rest">The word that stands for zero in it.</param>
/// <param name="Meaning">The same value in plain terms; null unless that is obscure.</param>
internal sealed record NetView(string Name, string Type, string Value, string Rest, string? Meaning);

/// <param name="Index">Its place in the pipeline.</param>
/// <param name="Values">In order.</param>
/// <param name="Registers">What it writes.</param>
internal sealed record StepView(int Index, ImmutableArray<NetView> Values, ImmutableArray<NetView> Registers);

/// <param name="Name">Its identifier.</param>
/// <param name="Comment">Lines that say what it computes.</param>
/// <param name="Steps">A clock each.</param>
/// <param name="States">The registers that a reset clears.</param>
/// <param name="Convolves">Whether it starts with the loop over the taps.</param>
internal sealed record BlockView(
    string Name,
    ImmutableArray<string> Comment,
    ImmutableArray<StepView> Steps,
    ImmutableArray<NetView> States,
    bool Convolves
);

/// <summary>Writes a core's logic in one language.</summary>
internal abstract class HdlSyntax(Logic logic)
{
    public ImmutableArray<BlockView> Blocks => field.IsDefault ? field = [.. logic.Blocks.Select(Lay)] : field;

    protected static string NameOf(Net net) => net.IsInverted ? $"{net.Name}_n" : net.Name;

    /// <summary>The highest bit that a shift drops; the sign, if it drops them all.</summary>
    protected static int DroppedBit(Operand operand) => Math.Min(operand.Down, operand.Net.Bits) - 1;

    protected abstract string TypeOf(int bits);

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

    /// <summary>A negation, a product, a rounding or a saturation.</summary>
    protected abstract Expression Other(Net net);

    /// <summary>One of two values, by the lowest bit of an operand; zero where there is no second.</summary>
    protected abstract Expression Choice(Operand condition, Expression chosen, Expression? otherwise, int bits);

    /// <summary>The text of a value for a word of so many bits.</summary>
    protected abstract string Fitted(Expression value, int bits);

    protected Expression Use(Operand operand, bool complement = false) =>
        operand.Up == 0 ? Read(operand.Net, operand.Down, complement)
        : complement ? Not(Use(operand))
        : ShiftUp(Read(operand.Net, operand.Down, complement: false), operand.Up);

    private static string Meaning(Net sum)
    {
        static string Power(char sign, int bits) => bits == 0 ? "" : Invariant($"{sign}{BigInteger.One << bits}");
        static string Plain(Operand operand) => operand.Net.Name + Power('/', operand.Down) + Power('*', operand.Up);
        return $"{Plain(sum.A)} {(sum.Gate == Gate.Add ? '+' : '-')} {Plain(sum.B)}";
    }

    private BlockView Lay(Block block) =>
        new(
            block.Name,
            block.Comment,
            [
                .. block.Steps.Select(step => new StepView(
                    logic.Steps.IndexOf(step),
                    [.. step.Values.Where(net => net.Convolution is null).Select(Show)],
                    [.. step.Registers.Select(Show)]
                )),
            ],
            [.. block.Nets.Where(net => net.IsState).Select(Show)],
            block.Nets.Any(net => net.Convolution is not null)
        );

    private Expression Adder(Net net)
    {
        char sign = net.Gate == Gate.Add != net.IsFlipped ? '+' : '-';
        Expression Inverted(Expression value, bool isInverted) => isInverted ? Not(value) : value;
        return net.BitsBelowSign is { } bits
            ? Inverted(
                UnderSign(
                    net.A.Net,
                    Inverted(
                        Sum(Inverted(LowBits(net.A, bits), net.IsFlipped), sign, LowBits(net.B, bits), bits + 1),
                        net.IsFlipped
                    )
                ),
                net.IsInverted
            )
            : Inverted(Sum(Use(net.A, net.IsFlipped), sign, Use(net.B), net.Bits), net.IsFlipped != net.IsInverted);
    }

    private NetView Show(Net net)
    {
        Expression value = net.Gate switch
        {
            Gate.Copy or Gate.Register => Use(net.A, net.IsInverted),
            Gate.Add or Gate.Subtract => Adder(net),
            Gate.LowBits => LowBits(net.A, net.Bits - 1),
            _ => Other(net),
        };
        value = net.When is { } condition ? Choice(condition, value, net.IsSum ? Use(net.A) : null, net.Bits) : value;
        bool isObscure =
            net is { IsSum: true, When: null }
            && (
                net.IsFlipped
                || net.IsInverted
                || net.BitsBelowSign is not null
                || net.A.Net.IsInverted
                || net.B.Net.IsInverted
            );
        return new(
            NameOf(net),
            TypeOf(net.Bits),
            Fitted(value, net.Bits),
            AtRest(net),
            isObscure ? Meaning(net) : null
        );
    }
}
