namespace FilterGen.Tests.Support;

/// <summary>
/// A clock that stands still until a test moves it, so that no output depends on how busy the machine is.
/// </summary>
internal sealed class ManualClock : TimeProvider
{
    private long _ticks;
    private Action _tick = () => { };

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => _ticks;

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        _tick += () => callback(state);
        return System.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Moves the time on, and fires every timer once.</summary>
    public void Advance(TimeSpan time)
    {
        _ticks += time.Ticks;
        _tick();
    }
}
