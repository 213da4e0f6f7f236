using FilterGen.BackEnds.Hdl.Devices;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>Gives each net of a block the first step that follows its sources and has time left for it.</summary>
internal sealed class StepScheduler
{
    // Yosys builds a conditional adder in one LUT a bit only while no more than two stand in a row.
    private const int MaxConditionalsInARow = 2;

    private readonly HashSet<Net> _inBlock;
    private readonly FeedbackLoops _loops;
    private readonly Fpga _fpga;
    private readonly double _periodNs;
    private readonly Dictionary<Net, int> _steps = [];
    private readonly Dictionary<Net, int> _conditionalsInARow = [];
    private readonly List<Arrivals> _arrivalsOfStep = [];

    private StepScheduler(BlockDraft draft, FeedbackLoops loops, Fpga fpga, double periodNs)
    {
        _inBlock = [.. draft.Nets];
        _loops = loops;
        _fpga = fpga;
        _periodNs = periodNs;
    }

    /// <summary>Returns the step of each net, counted from the start of the block.</summary>
    public static Dictionary<Net, int> Schedule(BlockDraft draft, FeedbackLoops loops, Fpga fpga, double periodNs)
    {
        var scheduler = new StepScheduler(draft, loops, fpga, periodNs);
        foreach (Net net in draft.Nets)
        {
            scheduler.Schedule(net);
        }

        return scheduler._steps;
    }

    /// <summary>Schedules a net with the rest of its loop, after all that they read.</summary>
    private void Schedule(Net net)
    {
        if (_steps.ContainsKey(net))
        {
            return;
        }

        Net[] group = _loops.GroupOf(net);
        Net[] sources =
        [
            .. group
                .SelectMany(member => member.Operands)
                .Select(operand => operand.Net)
                .Where(_inBlock.Contains)
                .Except(group),
        ];
        int step = 0;
        foreach (Net source in sources)
        {
            Schedule(source);
            step = Math.Max(step, _steps[source]);
        }

        // The next step is no better unless some source is computed in this one.
        bool fits = Place(group, step);
        if (!fits && sources.Any(source => _steps[source] == step && !source.IsSettled))
        {
            _arrivalsOfStep[step].Remove(group);
            Place(group, step + 1);
        }
    }

    /// <summary>Puts nets in a step, and returns whether they fit there.</summary>
    private bool Place(Net[] group, int step)
    {
        while (_arrivalsOfStep.Count <= step)
        {
            _arrivalsOfStep.Add(Arrivals.BeforePolarity(_fpga));
        }

        foreach (Net net in group)
        {
            _steps[net] = step;
            _conditionalsInARow[net] = CountConditionalsUpTo(net, step);
        }

        double neededNs = _arrivalsOfStep[step].AddAll(group);
        return neededNs <= _periodNs && group.All(net => _conditionalsInARow[net] <= MaxConditionalsInARow);
    }

    private int CountConditionalsUpTo(Net net, int step)
    {
        if (net.When is null)
        {
            return 0;
        }

        // A conditional copy counts as a full row.
        if (!net.IsSum)
        {
            return MaxConditionalsInARow;
        }

        bool continuesRow = _steps.TryGetValue(net.A.Net, out int sourceStep) && sourceStep == step;
        return continuesRow ? _conditionalsInARow[net.A.Net] + 1 : 1;
    }
}
