using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Submodules;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.Hdl.Rates;

/// <summary>
/// Finds the cheapest submodules for a chain that need no more than some clocks for each input. It works back from the
/// output, since a submodule's pace depends on what follows it, and drops what cannot beat the best so far.
/// </summary>
internal sealed class LayoutSearch
{
    // More multipliers than the fewest with which a run keeps up can only leave time for the kernels before it.
    private const int LaneCountsToTry = 2;

    private static readonly ImmutableArray<int> LaneCounts = [1, 2, 3, 4, 5, 6, 8, 10, 12, 16];

    private readonly RateChain _chain;
    private readonly RateGoal _goal;
    private readonly CoreGoal _logicGoal;
    private readonly ImmutableArray<HdlStep> _steps;
    private readonly Dictionary<(int First, int Last, int Lanes), Submodule> _shared = [];

    // For each number of kernels that are left, the layouts of the others that have been followed up.
    private readonly List<RateLayout>[] _tried;
    private RateLayout? _best;
    private int _budget;

    public LayoutSearch(RateChain chain, RateGoal goal)
    {
        double highestRate = chain.Kernels.Max(kernel => Math.Max(kernel.Input.SampleRate, kernel.Output.SampleRate));
        _chain = chain;
        _goal = goal;
        _logicGoal = goal.For(goal.Required ?? Architecture.Parallel, highestRate);
        _steps = [.. chain.Kernels.Select((_, k) => HdlStep.Of(new(chain, k, k, _logicGoal), goal.Allowed))];
        _tried = [.. chain.Kernels.Select(_ => new List<RateLayout>())];
        FewestClocks = RateLayout.WholeClocks(
            _steps
                .SelectMany(step => step.Rates)
                .Reverse()
                .Aggregate(1.0, (clocks, rate) => Pipeline.ClocksPerInput(rate, clocks))
        );
    }

    /// <summary>The clocks for each input where every kernel takes a sample a clock.</summary>
    public int FewestClocks { get; }

    private bool IsSerial => _goal.Named == Architecture.Serial;

    /// <summary>Returns null if no layout is fast enough.</summary>
    public RateLayout? Find(int clocksPerInput)
    {
        _budget = clocksPerInput;
        _best = null;
        Array.ForEach(_tried, layouts => layouts.Clear());
        Extend(new RateLayout(_logicGoal), _steps.Length);
        return _best;
    }

    /// <summary>Tries each way to build the kernels that are left. Returns false if all are too slow.</summary>
    private bool Extend(RateLayout layout, int left)
    {
        if (!CanKeepUp(layout.ClocksPerInput, left))
        {
            return false;
        }

        if (layout.Price >= _best?.Price)
        {
            return true;
        }

        if (left == 0)
        {
            _best = layout;
            return true;
        }

        if (_tried[left - 1].Any(other => other.Price <= layout.Price && other.ClocksPerInput <= layout.ClocksPerInput))
        {
            return _best is not null;
        }

        _tried[left - 1].Add(layout);
        bool keepsUp = ExtendByShared(layout, left - 1);
        HdlStep step = _steps[left - 1];
        foreach (Way way in IsSerial && step.Program is not null ? [] : step.Ways)
        {
            bool isTooDear = layout.Price + (_goal.Fpga.Prices.AdderBit * way.LeastAdderBits) >= _best?.Price;
            keepsUp |= isTooDear || Extend(layout.After(way.Submodules), left - 1);
        }

        return keepsUp;
    }

    /// <summary>
    /// Each run of kernels that ends here gets the fewest multipliers that will do, the longest run first.
    /// </summary>
    private bool ExtendByShared(RateLayout layout, int last)
    {
        int longest = _steps[..(last + 1)].Reverse().TakeWhile(step => step.Program is not null).Count();
        int shortest = IsSerial ? Math.Max(longest, 1) : 1;
        bool keepsUp = false;
        for (int count = longest; count >= shortest && _goal.Named != Architecture.Multiplierless; count--)
        {
            int first = last + 1 - count;
            keepsUp |= TryShared(layout, first, last);
        }

        return keepsUp;
    }

    private bool TryShared(RateLayout layout, int first, int last)
    {
        ImmutableArray<StepProgram> programs = [.. _steps[first..(last + 1)].Select(step => step.Program!)];
        int tries = 0;
        foreach (int lanes in IsSerial ? [1] : LaneCounts)
        {
            if (layout.PriceWith(SharedMultiplier.EstimateLeast(_goal.Fpga, programs, lanes)) >= _best?.Price)
            {
                return true;
            }

            // What is too slow with the shallowest multiplier need not be built.
            if (!CanKeepUp(new SharedSchedule(programs, lanes, Depth: 1).ClocksPerInput(layout.ClocksPerInput), first))
            {
                continue;
            }

            if (!_shared.TryGetValue((first, last, lanes), out Submodule? shared))
            {
                shared = SharedMultiplier.Build(new(_chain, first, last, _logicGoal), programs, lanes);
                _shared[(first, last, lanes)] = shared;
            }

            if (!CanKeepUp(shared.ClocksPerInput(layout.ClocksPerInput), first))
            {
                continue;
            }

            bool keepsUp = Extend(layout.After([shared]), first);
            tries++;
            if (keepsUp || tries == LaneCountsToTry)
            {
                return keepsUp;
            }
        }

        return false;
    }

    /// <summary>Whether there is time for so many clocks for each input of a kernel.</summary>
    private bool CanKeepUp(double clocks, int kernel) =>
        RateLayout.WholeClocks(clocks * (RateInto(kernel) / _chain.Input.SampleRate)) <= _budget;

    private double RateInto(int kernel) =>
        kernel == 0 ? _chain.Input.SampleRate : _chain.Kernels[kernel - 1].Output.SampleRate;
}
