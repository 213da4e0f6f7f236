using System.Collections;

namespace FilterGen.Keys;

/// <summary>
/// Keys that apply together, in the order of their declaration. A class declares its set first, and then each key as
/// <c>Keys.Add(new ...)</c>, so that no list of names is kept by hand. Only static initializers add to a set.
/// </summary>
/// <param name="shared">Keys that are declared elsewhere, and apply here too.</param>
internal sealed class KeySet(params IEnumerable<Key> shared) : IEnumerable<Key>
{
    private readonly List<Key> _keys = [.. shared];

    public ImmutableArray<string> Names => _keys.Names();

    public TKey Add<TKey>(TKey key)
        where TKey : Key
    {
        _keys.Add(key);
        return key;
    }

    public IEnumerator<Key> GetEnumerator() => _keys.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
