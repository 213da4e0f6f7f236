using FilterGen.Numerics;

namespace FilterGen.IO.Recordings;

/// <summary>What a column of times says of the sampling.</summary>
internal sealed class SampleTimes
{
    private long _count;
    private double _first;
    private double _last;
    private double _shortestStep = double.PositiveInfinity;
    private double _longestStep;

    /// <summary>The mean step, which rounded times do not spoil; null if time does not advance.</summary>
    public double? Interval => _last > _first ? (_last - _first) / (_count - 1) : null;

    /// <summary>Whether the last time is finite, and no time has gone back.</summary>
    public bool AreInOrder => double.IsFinite(_last) && _shortestStep >= 0;

    public void Add(double time)
    {
        if (_count == 0)
        {
            _first = time;
        }
        else
        {
            double step = time - _last;
            _shortestStep = Math.Min(_shortestStep, step);
            _longestStep = Math.Max(_longestStep, step);
        }

        _last = time;
        _count++;
    }

    /// <summary>Returns a warning if the steps differ by more than half of their mean, or else null.</summary>
    public string? DescribeUnevenSteps()
    {
        bool areUneven = Interval is { } meanStep && _longestStep - _shortestStep > meanStep / 2;
        if (!areUneven)
        {
            return null;
        }

        return $"the steps of time run from {Quantity.Rounded(_shortestStep)} to {Quantity.Rounded(_longestStep)} s, "
            + "and the samples were filtered as if evenly spaced. Unless the times are only rounded, resample them.";
    }
}
