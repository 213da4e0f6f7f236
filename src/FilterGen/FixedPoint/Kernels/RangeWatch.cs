using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>Records the range that a value takes in a simulation, from its zero at rest.</summary>
internal sealed class RangeWatch
{
    private long _min;
    private long _max;

    public ValueRange Range => new(_min, _max);

    public void Watch(ReadOnlySpan<long> values)
    {
        foreach (long value in values)
        {
            _min = Math.Min(_min, value);
            _max = Math.Max(_max, value);
        }
    }
}
