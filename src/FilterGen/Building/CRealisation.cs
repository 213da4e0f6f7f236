using System.Text;
using FilterGen.Datapaths;
using FilterGen.Emit;
using FilterGen.Specs;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.Building;

internal sealed class CRealisation(Specification specification, Target target, FixedPointFilter filter) : DigitalRealisation(specification, target, filter)
{
    private CView View => field ??= new CView(Name, Specification.Filter, FixedPoint, Target);

    public override ImmutableArray<GeneratedFile> Emit() => Templates.RenderAll(Target.Templates, Name, View);

    public override Check Verify(ToolRun run, ToolRunner runner, IReadOnlyDictionary<string, byte[]> files, Stimulus? recording)
    {
        var script = new HarnessScript(FixedPoint, recording);
        byte[] harness = Encoding.UTF8.GetBytes(Templates.Render("c/harness.sbn", View));
        return script.Judge(run, RunTools(run, runner, files, "result.bin", ("harness.c", harness), ("script.bin", script.ToBytes())));
    }
}
