using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.Hdl.Rates;

/// <summary>Turns a chain with changes of rate into the cheapest core that keeps up.</summary>
internal sealed class RateCoreBuilder(RateChain chain, RateGoal goal)
{
    // Where the count of clocks proves too low, it is raised by this share at a time.
    private const int StepsToDouble = 16;

    // A chain that is too slow counts as so many times later than it is, and its price grows as this power of that.
    private const double LeastLateness = 2;
    private const double LatenessPower = 4;

    private readonly LayoutSearch _search = new(chain, goal);
    private readonly double _inputRate = chain.Input.SampleRate;

    /// <summary>
    /// The clocks for each input that it may take. Where the clock gives too few, the fewest possible.
    /// </summary>
    private int Budget =>
        goal.Required switch
        {
            Architecture.Serial => goal.ClocksAt(_inputRate),
            null => Math.Max(goal.ClocksAt(_inputRate), _search.FewestClocks),
            _ => _search.FewestClocks,
        };

    /// <summary>
    /// Prices the chain on the submodules' own counts of clocks, which takes no simulation. One that cannot keep up is
    /// dear and not refused, so that a search ends on the fastest chain, and the refusal names that one's clock.
    /// </summary>
    public double Price()
    {
        RateLayout layout = _search.Find(Budget) ?? FindFastest();
        double neededHz = layout.Interval * _inputRate;
        double lateness =
            layout.Interval > goal.ClocksAt(_inputRate) ? LeastLateness * neededHz / goal.ClockHz!.Value : 1;
        double overDevice = goal is { ClockHz: null, Fpga.Device: not null }
            ? neededHz * layout.RoughEstimate.PeriodNs / 1e9
            : 1;
        return layout.Price * Math.Pow(lateness * Math.Max(overDevice, 1), LatenessPower);
    }

    /// <exception cref="CannotMeetException">It cannot keep up.</exception>
    public RateCore Build()
    {
        RateCore core = Choose();
        if (core.Interval > goal.ClocksAt(_inputRate))
        {
            core = CoreOf(core.Layout, CountClocksAtAClockThatDoes(core.Interval));
        }

        Throughput.Require(core.Estimate());
        return core;
    }

    /// <summary>The clocks for each input of the core that it would build, even if that is too many.</summary>
    public int CountClocks() => Choose().Interval;

    /// <summary>The cheapest core that a simulation shows to be within the budget; otherwise the fastest.</summary>
    private RateCore Choose()
    {
        RateCore? fastest = null;
        for (RateLayout? layout = _search.Find(Budget); layout is not null; layout = _search.Find(layout.Interval - 1))
        {
            RateCore core = Confirm(layout);
            if (core.Interval <= Budget)
            {
                return core;
            }

            fastest = fastest?.Interval <= core.Interval ? fastest : core;
        }

        return fastest ?? Confirm(FindFastest());
    }

    /// <summary>A faster clock makes the pipelines deeper, so it may need more clocks than a slower one does.</summary>
    private int CountClocksAtAClockThatDoes(int interval)
    {
        int needed = new RateCoreBuilder(chain, goal with { ClockHz = interval * _inputRate }).CountClocks();
        return needed <= interval ? interval : CountClocksAtAClockThatDoes(needed);
    }

    private RateLayout FindFastest()
    {
        RateLayout fastest = _search.Find(int.MaxValue)!;
        while (_search.Find(fastest.Interval - 1) is { } faster)
        {
            fastest = faster;
        }

        return fastest;
    }

    /// <summary>Each submodule counts on even traffic, so bursts between them can take more clocks.</summary>
    private RateCore Confirm(RateLayout layout)
    {
        RateCore core = CoreOf(layout, layout.Interval);
        while (!SteadyRun.KeepsUp(core))
        {
            core = CoreOf(layout, core.Interval + 1 + (core.Interval / StepsToDouble));
        }

        return core;
    }

    private RateCore CoreOf(RateLayout layout, int interval)
    {
        bool isFastest = layout.Interval <= _search.FewestClocks;
        bool multiplies =
            layout.RoughEstimate.Area.DspBlocks > 0 || layout.Submodules.Any(each => each.SharesMultiplier);
        Architecture chosen =
            !isFastest ? Architecture.Serial
            : multiplies ? Architecture.Parallel
            : Architecture.Multiplierless;
        return new(chain, layout, goal.For(goal.Required ?? chosen, _inputRate), interval, isFastest);
    }
}
