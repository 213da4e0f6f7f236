using System.Text;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.FixedPoint.Multirate;
using FilterGen.Verification;

namespace FilterGen.Tests.Support;

/// <summary>The C of a hand-built chain for one target, which a test may edit before it is run.</summary>
internal sealed class RateCode
{
    private readonly DigitalRequest _request;

    /// <param name="chain">The kernels.</param>
    /// <param name="target">A C target.</param>
    /// <param name="options">Keys of its table that leave the kernels alone.</param>
    public RateCode(HandChain chain, string target, string options = "")
    {
        MultirateDatapath datapath = chain.Datapath;
        _request = (DigitalRequest)Spec.Parse($"{Spec.Simple}; [target.{target}]; {options}").Targets[0];
        Realisation = _request.Realise(new BuildJob("spec", chain.Request, datapath.Design, [_request]), datapath);
        Files = Realisation.Emit().ToDictionary(file => file.Name, file => file.Text);
    }

    public MultirateRealisation Realisation { get; }

    public Dictionary<string, string> Files { get; }

    public void Edit(string file, string before, string after)
    {
        Assert.Contains(before, Files[file]);
        Files[file] = Files[file].Replace(before, after);
    }

    public void WriteTo(Workspace work)
    {
        foreach ((string name, string text) in Files)
        {
            work.Write(name, text);
        }
    }

    /// <summary>Runs it on the target's own core, which for the host has the sanitizers.</summary>
    public Check RunOnCore(Stimulus recording = null) => Run(0, recording);

    /// <summary>Runs its portable path on the host.</summary>
    public Check RunOnHost() => Run(^1, recording: null);

    private Check Run(Index run, Stimulus recording) =>
        Realisation.Verify(
            _request.Target.Runs[run],
            ToolRunner.Default,
            Files.ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(file.Value)),
            recording
        );
}
