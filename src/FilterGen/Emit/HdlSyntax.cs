using FilterGen.Datapaths.Hardware;

namespace FilterGen.Emit;

/// <summary>A net in one language.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Type">Its type.</param>
/// <param name="Value">What it takes.</param>
/// <param name="Rest">The word that stands for zero in it.</param>
internal sealed record NetView(string Name, string Type, string Value, string Rest);

/// <param name="Index">Its place in the pipeline.</param>
/// <param name="Values">In order.</param>
/// <param name="Registers">What it writes.</param>
internal sealed record StepView(int Index, ImmutableArray<NetView> Values, ImmutableArray<NetView> Registers);

/// <param name="Name">Its identifier.</param>
/// <param name="Comment">Lines that say what it computes.</param>
/// <param name="Steps">A clock each.</param>
/// <param name="States">The registers that a reset clears.</param>
/// <param name="Convolves">Whether it starts with the loop over the taps.</param>
internal sealed record BlockView(string Name, ImmutableArray<string> Comment, ImmutableArray<StepView> Steps, ImmutableArray<NetView> States, bool Convolves);

/// <summary>Writes a core's logic in one language.</summary>
internal abstract class HdlSyntax(Logic logic)
{
    public ImmutableArray<BlockView> Blocks => field.IsDefault ? field = [.. logic.Blocks.Select(Lay)] : field;

    protected static string NameOf(Net net) => net.IsInverted ? $"{net.Name}_n" : net.Name;

    /// <summary>The highest bit that a shift drops; the sign, if it drops them all.</summary>
    protected static int DroppedBit(Operand operand) => Math.Min(operand.Down, operand.Net.Bits) - 1;

    protected abstract string TypeOf(int bits);

    protected abstract string Filled(bool ones);

    /// <summary>The net's value, or with <paramref name="complement"/> its ones' complement, shifted down.</summary>
    protected abstract Expression Read(Net net, int down, bool complement);

    protected abstract Expression ShiftUp(Expression value, int bits);

    protected abstract Expression Not(Expression value);

    /// <summary>A sum or a difference that is wide enough for so many bits.</summary>
    protected abstract Expression Sum(Expression a, char sign, Expression b, int bits);

    /// <summary>Any gate that is not a sum, a copy or a register.</summary>
    protected abstract Expression Other(Net net);

    /// <summary>One of two values, by the lowest bit of an operand; zero where there is no second.</summary>
    protected abstract Expression Choice(Operand condition, Expression chosen, Expression? otherwise, int bits);

    /// <summary>The text of a value for a word of so many bits.</summary>
    protected abstract string Fitted(Expression value, int bits);

    protected Expression Use(Operand operand, bool complement = false) => operand.Up == 0 ? Read(operand.Net, operand.Down, complement)
        : complement ? Not(Use(operand))
        : ShiftUp(Read(operand.Net, operand.Down, complement: false), operand.Up);

    private BlockView Lay(Block block) => new(
        block.Name,
        block.Comment,
        [.. block.Steps.Select(step => new StepView(logic.Steps.IndexOf(step), [.. step.Values.Where(net => net.Convolution is null).Select(Show)], [.. step.Registers.Select(Show)]))],
        [.. block.Nets.Where(net => net.IsState).Select(Show)],
        block.Nets.Any(net => net.Convolution is not null));

    private NetView Show(Net net)
    {
        Expression value = net.Gate is Gate.Copy or Gate.Register ? Use(net.A, net.IsInverted)
            : net.IsSum ? Sum(Use(net.A, net.IsFlipped), net.Gate == Gate.Add != net.IsFlipped ? '+' : '-', Use(net.B), net.Bits)
            : Other(net);
        value = net.IsSum && net.IsFlipped != net.IsInverted ? Not(value) : value;
        value = net.When is { } condition ? Choice(condition, value, net.IsSum ? Use(net.A) : null, net.Bits) : value;
        return new(NameOf(net), TypeOf(net.Bits), Fitted(value, net.Bits), Filled(net.IsInverted));
    }
}
