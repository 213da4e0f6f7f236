using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;

namespace FilterGen.Specs.Filters;

/// <summary>The [filter] table, with what the readers of all kinds of filter share.</summary>
/// <param name="Table">The table.</param>
/// <param name="Problems">Where it records faults.</param>
/// <param name="Folder">Where a relative path starts.</param>
/// <param name="SampleRate">The rate at which the filter runs; null if that is absent or wrong.</param>
/// <param name="GainDb">Zero if absent or wrong.</param>
/// <param name="ReportsMissingKeys">
/// False where a missing key has been reported already, as a misspelt one or as part of a comparison's mask.
/// </param>
internal sealed record FilterTable(
    TableReader Table,
    Problems Problems,
    string Folder,
    double? SampleRate,
    double GainDb,
    bool ReportsMissingKeys
)
{
    /// <summary>The stage's place among the changes of rate.</summary>
    public StageRate Rate { get; init; } = StageRate.None;

    /// <summary>Whether a fault has been found anywhere in the specification so far.</summary>
    public bool HasProblems => Problems.Count > 0;

    /// <summary>Asks for a required key, with the hint in its declaration.</summary>
    public void Require(Key key)
    {
        if (ReportsMissingKeys)
        {
            Table.Require(key);
        }
    }

    /// <summary>Asks for a key that the others make necessary.</summary>
    public void Require(Key key, string hint) => Require(key with { HintIfMissing = hint });

    /// <summary>Asks for the sample rate.</summary>
    /// <param name="reason">What makes the filter digital, to follow "With".</param>
    public void RequireSampleRate(string reason) =>
        Require(
            SharedKeys.SampleRate,
            $"With {reason} the filter is digital, so add it, like sample_rate = \"48 kHz\"."
        );

    /// <summary>What is wrong with a frequency that is too high for the sample rate; null if it is not.</summary>
    public string? BeyondNyquist(string noun, double hertz)
    {
        if (SampleRate is not { } rate || hertz < rate / 2)
        {
            return null;
        }

        string limit = Rate.IsAtInputRate ? "the sample rate" : "the rate at which this stage's filter runs";
        return $"the {noun} at {Quantity.Hertz(hertz)} must lie under half {limit}, "
            + $"{Quantity.Hertz(rate / 2)}. Lower it, or raise sample_rate.";
    }
}
