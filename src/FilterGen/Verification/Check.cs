using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;

namespace FilterGen.Verification;

/// <summary>The answer of a <see cref="Check"/>.</summary>
internal enum CheckStatus
{
    Passed,
    Failed,
    NotRun,
}

/// <summary>What a guarantee rests on.</summary>
internal enum Basis
{
    /// <summary>On test inputs.</summary>
    Tested,

    /// <summary>On a model, where no test can measure it.</summary>
    Predicted,

    /// <summary>For every input.</summary>
    Proved,
}

/// <summary>One question asked of a target, and the evidence for its answer.</summary>
internal sealed record Check(string Name, CheckStatus Status, string Detail)
{
    /// <summary>The status as reports spell it.</summary>
    public string StatusText =>
        Status switch
        {
            CheckStatus.Passed => "passed",
            CheckStatus.Failed => "failed",
            _ => "not-run",
        };

    /// <summary>The status for the summary, where a pass is spelt as proved, predicted or tested.</summary>
    public string Standing => Status != CheckStatus.Passed ? StatusText : Spelling(Basis ?? Verification.Basis.Tested);

    /// <summary>What a real tool measured while it ran the check.</summary>
    public ImmutableArray<Measurement> Measurements { get; init; } = [];

    /// <summary>Null for a check that is not of a guarantee.</summary>
    public Basis? Basis { get; init; }

    /// <summary>
    /// False for a check that FilterGen never runs, whatever is installed. It does not hold up a verification.
    /// </summary>
    public bool CanRun { get; init; } = true;

    /// <summary>For a check that cannot run, a clause that says what a build's pass then does not cover.</summary>
    public string? Caveat { get; init; }

    /// <summary>A check that ran.</summary>
    public static Check That(string name, bool holds, string detail) =>
        new(name, holds ? CheckStatus.Passed : CheckStatus.Failed, detail);

    /// <summary>Whether something keeps within a tolerance of an exact response.</summary>
    public static Check Follows(
        string name,
        string subject,
        Deviation error,
        FrequencyRange band,
        double toleranceDb
    ) =>
        That(
            name,
            error.ToleranceDb <= toleranceDb,
            $"{subject} within {error} of the exact response {ReferenceResponse.Describe(band)} (at most "
                + $"{Deviation.Allowed(toleranceDb)})"
        );

    /// <summary>The check of a guarantee. Its detail continues a sentence that starts with the basis.</summary>
    public static Check Guarantee(string name, bool holds, Basis basis, string detail) =>
        That(name, holds, Spelling(basis) + detail) with
        {
            Basis = basis,
        };

    public static string Spelling(Basis basis) => basis.ToString().ToLowerInvariant();
}
