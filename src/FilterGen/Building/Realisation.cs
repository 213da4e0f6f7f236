using System.Text;
using FilterGen.Design.Responses;
using FilterGen.Diagnostics;
using FilterGen.Emit;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Reports;
using FilterGen.Specs;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.Building;

/// <summary>A specification realised for one target. Each kind of target joins the stages in its own way.</summary>
internal abstract class Realisation(Specification specification, Target target)
{
    /// <summary>The linear filter that the target really implements.</summary>
    public abstract ILinearFilter Linear { get; }

    /// <summary>The design that it follows.</summary>
    public abstract IDesign Design { get; }

    protected Specification Specification => specification;

    protected Target Target => target;

    protected string Name => specification.Name;

    public static Dictionary<string, byte[]> Contents(IEnumerable<GeneratedFile> files) =>
        files.ToDictionary(file => file.Name, file => Encoding.UTF8.GetBytes(file.Text));

    /// <summary>The datapath, for a use that filters samples.</summary>
    public virtual FixedPointFilter RequireDatapath() =>
        throw new Origin("--target").Error(
            $"{target.Name} is a circuit, which takes no samples. Name a C or HDL target."
        );

    public abstract ImmutableArray<GeneratedFile> Emit();

    /// <summary>Runs the target's own simulator against the design.</summary>
    public abstract TargetReport Simulate();

    /// <summary>Adds the checks and warnings that depend on what the real tools have measured.</summary>
    /// <param name="report">With the checks of any that ran.</param>
    /// <param name="isVerified">Whether they were asked for.</param>
    public virtual TargetReport Conclude(TargetReport report, bool isVerified) => report;

    /// <summary>Checks that this is the very filter of the target that it follows.</summary>
    public virtual Check SameAs(Realisation leader, string leaderName) =>
        SameAsCheck.OfResponses(Linear, leader.Linear, Design.Grid, leaderName);

    /// <summary>Runs the files in real tools.</summary>
    /// <param name="run">Which tools.</param>
    /// <param name="runner">Runs them.</param>
    /// <param name="files">The contents of each file by name, as emitted or as found on disk.</param>
    /// <param name="recording">The user's own samples, to run as well.</param>
    public abstract Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    );

    /// <summary>
    /// The generated files go in a folder of their own, where no name of theirs can meet a support file's.
    /// </summary>
    protected ToolResult RunTools(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        string? resultFile,
        params (string Path, byte[] Contents)[] support
    ) => runner.Run(run, Name, [.. files.Select(file => ($"dut/{file.Key}", file.Value)), .. support], resultFile);
}
