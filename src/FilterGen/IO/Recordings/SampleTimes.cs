using FilterGen.Numerics;

namespace FilterGen.IO.Recordings;

/// <summary>What a column of times says of the sampling.</summary>
internal sealed class SampleTimes
{
    private long _count;
    private double _first;
    private double _last;
    private double _shortest = double.PositiveInfinity;
    private double _longest;

    /// <summary>The mean step, which rounded times do not spoil; null if time does not advance.</summary>
    public double? Interval => _last > _first ? (_last - _first) / (_count - 1) : null;

    /// <summary>A warning; null if the steps are even.</summary>
    public string? Unevenness =>
        _longest - _shortest > Interval / 2
            ? $"the steps of time run from {Quantity.Rounded(_shortest)} to {Quantity.Rounded(_longest)} s, "
                + "and the samples were filtered as if evenly spaced. "
                + "Unless the times are only rounded, resample them."
            : null;

    /// <summary>False if time goes back.</summary>
    public bool TryAdd(double time)
    {
        if (_count++ == 0)
        {
            _first = time;
        }
        else
        {
            (_shortest, _longest) = (Math.Min(_shortest, time - _last), Math.Max(_longest, time - _last));
        }

        _last = time;
        return double.IsFinite(time) && _shortest >= 0;
    }
}
