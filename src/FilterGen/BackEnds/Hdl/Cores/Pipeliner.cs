using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// Cuts blocks into steps that fit a clock period. A feedback loop must close in one clock, so it stays whole, and the
/// slowest loop lengthens the period for all. Every other net goes in the first step that has time left for it.
/// </summary>
/// <param name="costs">The device, and the period to aim for.</param>
/// <param name="make">Makes a net from a name, a gate and a range.</param>
internal sealed class Pipeliner(HardwareCosts costs, Func<string, Gate, ValueRange, Net> make)
{
    // Yosys builds a conditional adder in one LUT a bit only while no more than two stand in a row.
    private const int MaxChoices = 2;

    // For what an earlier block computed, the register that it left it in.
    private readonly Dictionary<Net, Net> _handed = [];

    public (ImmutableArray<Block> Blocks, Net Result) Cut(IReadOnlyList<Draft> drafts)
    {
        Dictionary<Net, Net[]>[] loops = [.. drafts.Select(Loops)];
        double period = loops
            .SelectMany(block => block.Values.Distinct())
            .Select(loop => loop.Max(Timer().Add))
            .Append(costs.PipelineNs)
            .Max();
        ImmutableArray<Block> blocks = [.. drafts.Zip(loops, (draft, own) => Lay(draft, Place(draft, own, period)))];
        return (blocks, _handed[drafts[^1].Outputs[0]]);
    }

    /// <summary>For each net in a feedback loop, all the nets that must share its step, in order.</summary>
    private static Dictionary<Net, Net[]> Loops(Draft draft)
    {
        Dictionary<Net, Net[]> loops = [];
        HashSet<Net> own = [.. draft.Nets];
        ILookup<Net, Net>? readers = null;
        foreach (Net state in draft.Nets.Where(net => net.IsState && net.A.Net.Id >= net.Id && !loops.ContainsKey(net)))
        {
            readers ??= draft
                .Nets.SelectMany(net => net.Operands.Select(operand => (operand.Net, net)))
                .ToLookup(use => use.Net, use => use.net);
            HashSet<Net> before = Reach(state, net => net.Operands.Select(operand => operand.Net).Where(own.Contains)),
                after = Reach(state, net => readers[net]);
            Net[] loop = [.. draft.Nets.Where(net => before.Contains(net) && after.Contains(net))];
            Array.ForEach(loop, net => loops[net] = loop);
        }

        return loops;
    }

    private static HashSet<Net> Reach(Net start, Func<Net, IEnumerable<Net>> next)
    {
        HashSet<Net> reached = [];
        for (var open = new Stack<Net>([start]); open.TryPop(out Net? net); )
        {
            foreach (Net other in next(net).Where(reached.Add))
            {
                open.Push(other);
            }
        }

        return reached;
    }

    /// <summary>
    /// Yosys 0.23 crashes on, or silently drops, an iCE40's multiply that has several registers without an enable
    /// behind it. So a multiply whose product would have to wait starts later, and has only one.
    /// </summary>
    private static void PostponeProducts(Draft draft, Dictionary<Net, int> steps)
    {
        foreach (Net product in draft.Nets.Where(net => net.Gate == Gate.Multiply))
        {
            int? firstRead = draft
                .Nets.Where(reader => reader.Operands.Any(operand => operand.Net == product))
                .Min(reader => (int?)steps[reader]);
            steps[product] = Math.Max(steps[product], (firstRead - 1) ?? 0);
        }
    }

    /// <summary>Inverters are placed later; the one that a net less its own shift needs is certain.</summary>
    private Arrivals Timer() =>
        new(costs.Timing, (net, operand) =>
            costs.InverterBit > 0 && net.Gate == Gate.Subtract && net.A.Net == net.B.Net && operand == net.B
        );

    private Dictionary<Net, int> Place(Draft draft, Dictionary<Net, Net[]> loops, double period)
    {
        HashSet<Net> own = [.. draft.Nets];
        Dictionary<Net, int> steps = [],
            choices = [];
        List<Arrivals> timers = [];
        bool Fits(Net[] group, int step)
        {
            timers.AddRange(Enumerable.Range(0, Math.Max(step + 1 - timers.Count, 0)).Select(_ => Timer()));
            foreach (Net net in group)
            {
                steps[net] = step;
                choices[net] =
                    net.When is null ? 0
                    : !net.IsSum ? MaxChoices
                    : 1 + (steps.GetValueOrDefault(net.A.Net, -1) == step ? choices[net.A.Net] : 0);
            }

            return group.Max(timers[step].Add) <= period && group.All(net => choices[net] <= MaxChoices);
        }

        int StepOf(Net net)
        {
            if (!steps.ContainsKey(net))
            {
                Net[] group = loops.GetValueOrDefault(net) ?? [net];
                (Net Net, int Step)[] sources =
                [
                    .. group
                        .SelectMany(member => member.Operands)
                        .Select(operand => operand.Net)
                        .Where(own.Contains)
                        .Except(group)
                        .Select(source => (source, StepOf(source))),
                ];
                int step = sources.Select(source => source.Step).Append(0).Max();
                if (!Fits(group, step) && sources.Any(source => source.Step == step && !source.Net.IsSettled))
                {
                    Array.ForEach(group, timers[step].Forget);
                    Fits(group, step + 1);
                }
            }

            return steps[net];
        }

        Dictionary<Net, int> placed = draft.Nets.ToDictionary(net => net, StepOf);
        if (costs is { IsSerial: true, Device.PacksCells: true })
        {
            PostponeProducts(draft, placed);
        }

        return placed;
    }

    /// <summary>
    /// Adds a register wherever a value crosses from one step to the next, unless a state already takes it there.
    /// </summary>
    private Block Lay(Draft draft, Dictionary<Net, int> steps)
    {
        int count = steps.Values.Append(0).Max() + 1;
        List<Net>[] registers =
        [
            .. Enumerable
                .Range(0, count)
                .Select(step => draft.Nets.Where(net => net.IsState && steps[net] == step).ToList()),
        ];
        Dictionary<(Net, int), Net> carriers = [];
        foreach (Net state in draft.Nets.Where(net => net.IsState && net.A.IsWhole))
        {
            carriers.TryAdd((state.A.Net, steps[state] + 1), state);
        }

        Net At(Net net, int step)
        {
            if (net.Gate == Gate.Constant || step == steps.GetValueOrDefault(net))
            {
                return _handed.GetValueOrDefault(net, net);
            }

            if (!carriers.TryGetValue((net, step), out Net? carrier))
            {
                var source = new Operand(At(net, step - 1));
                carrier = carriers[(net, step)] = make(
                    net.Name.EndsWith("_q", StringComparison.Ordinal) ? net.Name : $"{net.Name}_q",
                    Gate.Register,
                    net.Range
                );
                carrier.A = source;
                registers[step - 1].Add(carrier);
            }

            return carrier;
        }

        foreach (Net net in draft.Nets)
        {
            Operand Carried(Operand operand) =>
                operand.Net is null ? operand : operand with { Net = At(operand.Net, steps[net]) };
            (net.A, net.B, net.When) = (Carried(net.A), Carried(net.B), net.When is { } when ? Carried(when) : null);
        }

        foreach ((Net output, Net register) in draft.Outputs.Select(output => (output, At(output, count))).ToArray())
        {
            _handed[output] = register;
        }

        return new(
            draft.Name,
            draft.Comment,
            [
                .. registers.Select(
                    (own, step) => new Step([.. draft.Nets.Where(net => !net.IsState && steps[net] == step)], [.. own])
                ),
            ]
        );
    }
}
