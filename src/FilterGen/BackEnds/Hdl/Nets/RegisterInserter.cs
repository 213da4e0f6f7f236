namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// Turns a scheduled draft into a block. It adds a register wherever a value crosses from one step to the next, unless
/// a state already takes it there.
/// </summary>
/// <param name="draft">The nets, whose operands it changes.</param>
/// <param name="steps">The step of each.</param>
/// <param name="factory">Makes the registers.</param>
/// <param name="outputRegisters">
/// For each output of an earlier block, the register that it was left in. This block's outputs are added.
/// </param>
internal sealed class RegisterInserter(
    BlockDraft draft,
    Dictionary<Net, int> steps,
    NetFactory factory,
    Dictionary<Net, Net> outputRegisters
)
{
    private const string RegisterSuffix = "_q";

    private readonly List<List<Net>> _registersOfStep = [];

    // The register that holds a net's value as a later step starts.
    private readonly Dictionary<(Net Value, int Step), Net> _carriers = [];

    public Block Insert()
    {
        int stepCount = steps.Values.Append(0).Max() + 1;
        AddStates(stepCount);
        foreach (Net net in draft.Nets)
        {
            CarryOperands(net);
        }

        Net[] finalRegisters = [.. draft.Outputs.Select(output => Carry(output, stepCount))];
        foreach ((Net output, Net register) in draft.Outputs.Zip(finalRegisters))
        {
            outputRegisters[output] = register;
        }

        return new(draft.Name, draft.Comment, [.. Enumerable.Range(0, stepCount).Select(StepAt)]);
    }

    private void AddStates(int stepCount)
    {
        for (int step = 0; step < stepCount; step++)
        {
            _registersOfStep.Add([]);
        }

        foreach (Net state in draft.Nets.Where(net => net.IsState))
        {
            _registersOfStep[steps[state]].Add(state);
            if (state.A.IsWhole)
            {
                _carriers.TryAdd((state.A.Net, steps[state] + 1), state);
            }
        }
    }

    private void CarryOperands(Net reader)
    {
        int step = steps[reader];
        reader.A = Carry(reader.A, step);
        reader.B = Carry(reader.B, step);
        if (reader.When is { } condition)
        {
            reader.When = Carry(condition, step);
        }
    }

    private Operand Carry(Operand operand, int step) =>
        operand.Net is null ? operand : operand with { Net = Carry(operand.Net, step) };

    /// <summary>Returns the net that has this one's value in a step, and adds the registers that it takes.</summary>
    private Net Carry(Net net, int step)
    {
        // A port, or an output of an earlier block, is there in step 0.
        if (net.Gate == Gate.Constant || step == steps.GetValueOrDefault(net, 0))
        {
            return outputRegisters.GetValueOrDefault(net, net);
        }

        if (_carriers.TryGetValue((net, step), out Net? known))
        {
            return known;
        }

        Net source = Carry(net, step - 1);
        string name = net.Name.EndsWith(RegisterSuffix, StringComparison.Ordinal)
            ? net.Name
            : net.Name + RegisterSuffix;
        Net carrier = factory.Make(name, Gate.Register, net.Range);
        carrier.A = new(source);
        _carriers[(net, step)] = carrier;
        _registersOfStep[step - 1].Add(carrier);
        return carrier;
    }

    private Step StepAt(int step) =>
        new([.. draft.Nets.Where(net => !net.IsState && steps[net] == step)], [.. _registersOfStep[step]]);
}
