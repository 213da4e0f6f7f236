namespace FilterGen.Numerics;

/// <summary>
/// The latest values of a signal, at first all zero. Each is stored twice, so that they always stand in one piece.
/// </summary>
internal sealed class DelayLine<T>(int length)
{
    private readonly T[] _values = new T[2 * length];
    private int _newest;

    /// <summary>Newest first.</summary>
    public ReadOnlySpan<T> Values => _values.AsSpan(_newest, length);

    /// <returns>The <see cref="Values"/> with this one.</returns>
    public ReadOnlySpan<T> Push(T value)
    {
        _newest = (_newest == 0 ? length : _newest) - 1;
        _values[_newest] = _values[_newest + length] = value;
        return Values;
    }
}
