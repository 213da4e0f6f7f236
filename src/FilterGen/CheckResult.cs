using FilterGen.Verification;

namespace FilterGen;

/// <summary>One question asked of a target, and its answer.</summary>
public sealed class CheckResult
{
    internal CheckResult(Check check)
    {
        Name = check.Name;
        Passed = check.Status == CheckStatus.Passed;
        Detail = check.Detail;
    }

    /// <summary>As in report.json, such as <c>noise</c>.</summary>
    public string Name { get; }

    /// <summary>Whether it ran and held.</summary>
    public bool Passed { get; }

    /// <summary>The evidence, for a person. Its wording may change between releases.</summary>
    public string Detail { get; }
}
