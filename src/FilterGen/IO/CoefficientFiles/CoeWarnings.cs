using FilterGen.Diagnostics;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Collects the warnings about a .coe file, which may have one for every line.</summary>
internal sealed class CoeWarnings
{
    private const int MaxBeforeLast = 10;

    private readonly List<string> _warnings = [];

    public void Add(Origin origin, string message) => _warnings.Add(origin.Describe("", message));

    /// <summary>Returns all the warnings, or if they are many, the first few and the last.</summary>
    public ImmutableArray<string> Abridge()
    {
        if (_warnings.Count <= MaxBeforeLast + 1)
        {
            return [.. _warnings];
        }

        string last = Invariant($"{_warnings[^1]} This is the last of {_warnings.Count} warnings about the file.");
        return [.. _warnings.Take(MaxBeforeLast), last];
    }
}
