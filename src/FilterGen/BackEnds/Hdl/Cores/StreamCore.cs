namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>What is known of any core from outside, whether or not it changes the sample rate.</summary>
internal abstract class StreamCore(CoreGoal goal)
{
    public CoreGoal Goal => goal;

    /// <summary>The architecture's name in a specification and in reports.</summary>
    public string Key => goal.Architecture.Key();

    /// <summary>The clocks from an input beat to its output beat, without stalls.</summary>
    public abstract int Latency { get; }

    /// <summary>The fewest clocks from one input beat to the next.</summary>
    public abstract int Interval { get; }

    /// <summary>The slowest clock that sustains the sample rate.</summary>
    public double MinClockHz => Interval * goal.SampleRate;

    /// <summary>The clock that it must reach: the given one, else <see cref="MinClockHz"/>.</summary>
    public double NeededHz => goal.ClockHz ?? MinClockHz;

    /// <summary>Whether another architecture would take fewer clocks.</summary>
    public virtual bool CanBeFaster => Interval > 1;

    /// <summary>Makes a simulator of the core just after a reset.</summary>
    public abstract IStreamSimulator Start();
}
