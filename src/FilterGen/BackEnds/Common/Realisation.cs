using System.Text.RegularExpressions;
using FilterGen.Design.Responses;
using FilterGen.Diagnostics;
using FilterGen.Emit;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Common;

/// <summary>A filter as one target builds it. It emits the files, checks them, and reports.</summary>
internal abstract class Realisation(BuildJob job, Target target)
{
    /// <summary>The linear filter that the target really implements.</summary>
    public abstract ILinearFilter Linear { get; }

    /// <summary>The design that it follows.</summary>
    public abstract IDesign Design { get; }

    /// <summary>Null for a target that has no input impedance to show.</summary>
    public virtual IInputPort? InputPort => null;

    /// <summary>
    /// Whether the real tools' results would show any edit of the files. If not, files found on disk are also compared
    /// with the generated ones.
    /// </summary>
    public virtual bool ToolsShowEveryEdit => false;

    protected BuildJob Job => job;

    protected Target Target => target;

    protected string Name => job.Name;

    /// <summary>The datapath of a C or HDL target at one rate.</summary>
    public virtual FixedPointFilter RequireDatapath() => throw TakesNoSamples();

    /// <summary>The simulator, for a use that filters samples.</summary>
    public virtual ISampleFilter RequireSampleFilter() => throw TakesNoSamples();

    public abstract ImmutableArray<GeneratedFile> Emit();

    /// <summary>The pattern that splits a generated file into tokens; see <see cref="SourceComparison"/>.</summary>
    public abstract Regex TokensOf(string fileName);

    /// <summary>Runs the target's own simulator against the design.</summary>
    public abstract TargetReport Simulate();

    /// <summary>Checks that this is the very filter of the target that it follows.</summary>
    public virtual Check SameAs(Realisation leader, string leaderName) =>
        SameAsCheck.OfResponses(Linear, leader.Linear, Design.Grid, leaderName);

    /// <summary>Runs the files in real tools.</summary>
    /// <param name="run">One of the target's runs.</param>
    /// <param name="runner">Starts the tools.</param>
    /// <param name="files">The contents of each file by name, as emitted or as found on disk.</param>
    /// <param name="recording">The user's own samples, to run as well.</param>
    public abstract Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    );

    /// <summary>Adds the checks and warnings that depend on what the real tools have measured.</summary>
    /// <param name="report">The report so far, with the checks of any tools that ran.</param>
    /// <param name="isVerified">Whether the tools were asked for.</param>
    public virtual TargetReport Conclude(TargetReport report, bool isVerified) => report;

    /// <summary>Runs tools with the generated files in dut/, where no name can clash with a support file's.</summary>
    protected ToolResult RunTools(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        string? resultFile,
        params (string Path, byte[] Contents)[] support
    ) => runner.Run(run, Name, [.. files.Select(file => ($"dut/{file.Key}", file.Value)), .. support], resultFile);

    private InvalidInputException TakesNoSamples() =>
        new Origin("--target").Error(
            $"{target.Name} is {target.BackEnd.Noun}, which takes no samples. Name a C or HDL target."
        );
}
