using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.Reports;

/// <summary>Everything known about one target.</summary>
internal sealed record TargetReport(TargetFile Target, BackEndReport BackEnd, ImmutableArray<Check> Checks)
{
    public ImmutableArray<string> Notes { get; init; } = [];

    /// <summary>What needs the user's attention, but fails no check. Each is shown after the target's name.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>Paths inside the output folder.</summary>
    public ImmutableArray<string> Files { get; init; } = [];

    /// <summary>What the real tools measured, in the order of the checks.</summary>
    public ImmutableArray<Measurement> Measurements => [.. Checks.SelectMany(check => check.Measurements)];

    /// <inheritdoc cref="BackEndReport.Cost"/>
    public string Cost => BackEnd.Cost(Measurements);

    /// <inheritdoc cref="BackEndReport.Accuracy"/>
    public string Accuracy => BackEnd.Accuracy;
}
