using System.Text;
using FilterGen.Circuits;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Datapaths;
using FilterGen.Design;
using FilterGen.Design.Irrational;
using FilterGen.Emit;
using FilterGen.Formats;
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

    public static Realisation Of(Specification specification, TargetRequest request) => specification.Explained<Realisation>(
        () => request switch
        {
            CircuitRequest circuit when specification.Filter is IrrationalFilter filter => new TwoPortRealisation(specification, request.Target, TwoPortCircuit.Realise(filter, circuit.Options)),
            CircuitRequest circuit => new CircuitRealisation(specification, request.Target, Circuit.Realise((PrototypeFilter)specification.Filter, circuit.Options)),
            DigitalRequest { Target.Kind: TargetKind.C } c => new CRealisation(specification, c, FixedPointFilter.Realise(specification.Filter, c.Options)),
            _ => new HdlRealisation(specification, request.Target, HdlRealisation.Choose(specification, (DigitalRequest)request)),
        },
        request);

    public static Dictionary<string, byte[]> Contents(IEnumerable<GeneratedFile> files) => files.ToDictionary(file => file.Name, file => Encoding.UTF8.GetBytes(file.Text));

    /// <summary>The datapath, for a use that filters samples.</summary>
    public virtual FixedPointFilter RequireDatapath() => throw new Origin("--target").Error($"{target.Name} is a circuit, which takes no samples. Name a C or HDL target.");

    public abstract ImmutableArray<GeneratedFile> Emit();

    /// <summary>Runs the target's own simulator against the design.</summary>
    public abstract TargetReport Simulate();

    /// <summary>Runs the files in real tools.</summary>
    /// <param name="run">Which tools.</param>
    /// <param name="runner">Runs them.</param>
    /// <param name="files">The contents of each file by name, as emitted or as found on disk.</param>
    /// <param name="recording">The user's own samples, to run as well.</param>
    public abstract Check Verify(ToolRun run, ToolRunner runner, IReadOnlyDictionary<string, byte[]> files, Stimulus? recording);

    /// <summary>The generated files go in a folder of their own, where no name of theirs can meet a support file's.</summary>
    protected ToolResult RunTools(ToolRun run, ToolRunner runner, IReadOnlyDictionary<string, byte[]> files, string? resultFile, params (string Path, byte[] Contents)[] support) =>
        runner.Run(run, Name, [.. files.Select(file => ($"dut/{file.Key}", file.Value)), .. support], resultFile);
}
