using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.Building;
using FilterGen.Reports;

namespace FilterGen;

/// <summary>
/// A filter as one target builds it: a datapath or a circuit. The first use of a check, a figure or a note runs the
/// target's simulator against the design, as <c>filtergen build</c> does. An instance is for one thread at a time,
/// together with its <see cref="Filter"/>.
/// </summary>
public sealed class RealisedFilter
{
    private readonly RealisedTarget _target;
    private readonly Realisation _realisation;

    internal RealisedFilter(RealisedTarget target)
    {
        _target = target;
        _realisation = target.Realisation;
    }

    /// <summary>The target's name, as <c>filtergen targets</c> spells it.</summary>
    public string Target => _target.Request.Target.Name;

    /// <summary>The checks that need no outside tool.</summary>
    public IReadOnlyList<CheckResult> Checks =>
        field ??= [.. Report.Checks.Where(check => check.CanRun).Select(check => new CheckResult(check))];

    /// <summary>Whether all of <see cref="Checks"/> passed. The files can be generated either way.</summary>
    public bool Passed => Checks.All(check => check.Passed);

    /// <summary>The cost and the accuracy in a line, for a person. Its wording may change between releases.</summary>
    public string Summary => Report.Accuracy.Length == 0 ? Report.Cost : $"{Report.Cost}; {Report.Accuracy}";

    /// <summary>What a user of the files should know, such as a name that had to be changed.</summary>
    public IReadOnlyList<string> Notes => Report.Notes;

    /// <summary>What may keep the files from doing their job, such as a fidelity under the default.</summary>
    public IReadOnlyList<string> Warnings => Report.Warnings;

    /// <summary>The figures of a C or HDL target; null for a circuit.</summary>
    public FixedPointFigures? FixedPoint =>
        field ??= Report.BackEnd switch
        {
            DigitalReport digital => new(digital.Figures),
            MultirateReport multirate => new(multirate.Figures),
            _ => null,
        };

    /// <summary>Made at its first use, so that a caller who wants only files or samples pays for no checks.</summary>
    private TargetReport Report => field ??= _realisation.Conclude(_target.Simulate(), isVerified: false);

    /// <summary>The response of the rounded coefficients, or of the circuit.</summary>
    public ResponsePoint Response(double frequencyHz) =>
        Filter.At(_realisation.Design, _realisation.Linear, frequencyHz);

    /// <summary>The files, as text by file name.</summary>
    public IReadOnlyDictionary<string, string> Generate() =>
        _realisation.Emit().ToImmutableSortedDictionary(file => file.Name, file => file.Text, StringComparer.Ordinal);

    /// <summary>A new channel of a C or HDL target, at rest.</summary>
    /// <exception cref="InvalidInputException">The target is a circuit.</exception>
    public StreamSimulator Start() => new(_realisation.RequireSampleFilter());
}
