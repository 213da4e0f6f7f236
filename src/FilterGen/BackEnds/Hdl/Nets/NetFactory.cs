using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>Makes the nets of one core, each with a number and a name of its own.</summary>
internal sealed class NetFactory
{
    private readonly HashSet<string> _names = [];
    private readonly Dictionary<string, int> _lastSuffixes = [];
    private int _count;

    /// <summary>Makes a net. If its name is taken, a number is added to the name.</summary>
    public Net Make(string name, Gate gate, ValueRange range, bool isState = false, Macro? macro = null) =>
        new(NextId(), Unique(name), gate, range) { IsState = isState, Macro = macro };

    /// <summary>Makes a constant. It is written as a literal, so it has no name.</summary>
    public Net Constant(long value) => new(NextId(), "", Gate.Constant, new(value, value));

    private int NextId() => _count++;

    private string Unique(string stem)
    {
        string name = stem;
        while (!_names.Add(name))
        {
            int suffix = _lastSuffixes.GetValueOrDefault(stem, 1) + 1;
            _lastSuffixes[stem] = suffix;
            name = Invariant($"{stem}{suffix}");
        }

        return name;
    }
}
