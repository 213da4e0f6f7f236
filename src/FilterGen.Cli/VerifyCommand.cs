using System.CommandLine;
using FilterGen.BackEnds.Common;
using FilterGen.Building;
using FilterGen.Diagnostics;

namespace FilterGen.Cli;

/// <summary><c>filtergen verify</c>.</summary>
internal sealed class VerifyCommand : BuildCommand
{
    private readonly Option<bool> _existing = new("--existing")
    {
        Description = "Check the files already in DIR, and rewrite only the report.",
    };
    private readonly Option<string> _input = new("--input")
    {
        HelpName = "FILE",
        Description = "Also run the first channel of this WAV, CSV or PDM recording.",
    };

    public VerifyCommand(Terminal terminal)
        : base("verify", "Build, then run the emitted files in real tools and compare.", terminal)
    {
        Add(_existing);
        Add(_input);
    }

    protected override VerifyOptions Verification(ParseResult parsed, IReadOnlyList<TargetRequest> targets)
    {
        if (targets.Count == 0)
        {
            throw new Origin("--target").Error(
                "the specification has no targets, so there is nothing to verify. "
                    + "Name one, or add a table such as [target.host]."
            );
        }

        string? recording = parsed.GetValue(_input);
        if (recording is not null && !targets.Any(request => request.Target.HasDatapath))
        {
            throw new Origin(_input.Name).Error(
                "only C and HDL targets take samples. Remove it, or add such a target."
            );
        }

        return new VerifyOptions(Terminal.Tools, parsed.GetValue(_existing), recording);
    }
}
