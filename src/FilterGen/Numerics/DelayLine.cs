namespace FilterGen.Numerics;

/// <summary>
/// The latest values of a signal, at first all zero. Each is stored twice, so that they always stand in one piece.
/// </summary>
internal sealed class DelayLine<T>(int length)
{
    private readonly T[] _values = new T[2 * length];
    private int _newest;

    /// <summary>The values, newest first.</summary>
    public ReadOnlySpan<T> Values => _values.AsSpan(_newest, length);

    /// <summary>Adds a value in place of the oldest, and returns the new <see cref="Values"/>.</summary>
    public ReadOnlySpan<T> Push(T value)
    {
        _newest = (_newest == 0 ? length : _newest) - 1;
        _values[_newest] = value;
        _values[_newest + length] = value;
        return Values;
    }
}
