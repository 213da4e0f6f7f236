using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.ToolOutput;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C.Checks;

/// <summary>Runs the parts of a script in a harness, has their records compared, and measures the code.</summary>
internal abstract partial class HarnessRun(HarnessScript script, CRun run)
{
    // What the parts have measured so far.
    private Footprint? _footprint;
    private double _timedTicks;
    private double _timedSamples;

    /// <summary>A phrase for all that has been compared, such as "100 samples".</summary>
    protected abstract string Compared { get; }

    /// <summary>The samples that a cost is shared among, for each one in a script.</summary>
    protected virtual double SamplesPerInput => 1;

    /// <param name="execute">Runs the tools on the bytes of a script.</param>
    public Check Run(Func<byte[], ToolResult> execute)
    {
        foreach (ImmutableArray<HarnessCommand> part in script.Parts)
        {
            ToolResult result = execute(HarnessScript.ToBytes(part));
            if (Judge(part, result) is { } failure)
            {
                return Check.That(run.Name, false, failure);
            }
        }

        string detail = $"{Compared} match bit for bit on {run.Description}";
        return new(run.Name, CheckStatus.Passed, detail) { Measurements = Measurements() };
    }

    /// <summary>Reads the records of a part's commands.</summary>
    /// <returns>What is wrong with them; null if nothing is.</returns>
    protected abstract string? FindMismatch(ImmutableArray<HarnessCommand> part, BinaryReader reader);

    /// <summary>Reads the ticks that end the record of a call.</summary>
    protected void ReadTime(HarnessCommand command, BinaryReader reader)
    {
        long ticks = reader.ReadInt64();
        if (script.IsTimed(command))
        {
            _timedTicks += ticks;
            _timedSamples += command.Count * SamplesPerInput;
        }
    }

    /// <summary>A processor without files prints its results in hexadecimal, each line after an @.</summary>
    private static byte[] PrintedBytes(string output) =>
        Convert.FromHexString(string.Concat(HexLine().Matches(output).Select(line => line.Groups[1].Value)));

    [GeneratedRegex("@((?:[0-9a-f]{2})+)")]
    private static partial Regex HexLine();

    /// <returns>Why this part fails; null if it passes.</returns>
    private string? Judge(ImmutableArray<HarnessCommand> part, ToolResult result)
    {
        if (result.Failure is not null)
        {
            return result.Failure;
        }

        if (run.Object is not null && ElfFile.Sizes(result.Contents(run.Object)) is null)
        {
            return $"the commands left no 32-bit ELF file {UserText.Quote(run.Object)} to measure. "
                + "Correct the run's object key.";
        }

        byte[] recorded = run.ScriptBytes is null ? result.Data : PrintedBytes(result.Output);
        using var reader = new BinaryReader(new MemoryStream(recorded));
        try
        {
            long stateBytes = reader.ReadInt64();
            _footprint = Footprint.Of(run, result, stateBytes);
            return FindMismatch(part, reader) is { } mismatch ? $"on {run.Description}, {mismatch}" : null;
        }
        catch (EndOfStreamException)
        {
            return $"on {run.Description}, the harness stopped before the end of its script";
        }
    }

    /// <summary>The footprint, if the run measures either the speed or the size.</summary>
    private ImmutableArray<Measurement> Measurements()
    {
        double? perTick = run.CyclesPerTick ?? run.InstructionsPerTick;
        double? perSample =
            perTick is { } scale && _timedSamples > 0 ? Math.Round(_timedTicks / _timedSamples * scale, 1) : null;
        if (_footprint is null || (perSample is null && _footprint.FlashBytes is null))
        {
            return [];
        }

        return [_footprint with { PerSample = perSample, IsCycles = run.CyclesPerTick is not null }];
    }
}
