using FilterGen.BackEnds.C.Costs;
using FilterGen.Reports;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C.Checks;

/// <summary>Holds the states of all channels against the RAM of a processor that has little.</summary>
internal sealed class RamBudget(MemoryEstimate memory, int channels, int ramBytes)
{
    public const string ShorterFilter =
        "Use fewer taps, a higher cutoff for a comb, or a lower sample_rate; or a target file for a larger chip.";

    /// <summary>
    /// The check of a run whose harness cannot hold the filter. It fails if the processor cannot either.
    /// </summary>
    public static Check WithoutRoom(CRun run, long filterBytes, int? ramBytes)
    {
        string detail = Invariant(
            $"the filter takes about {filterBytes} bytes of RAM, and the harness leaves it {run.MemoryBytes}"
        );
        CheckStatus status = filterBytes > ramBytes ? CheckStatus.Failed : CheckStatus.NotRun;
        return new(run.Name, status, $"{detail}. {ShorterFilter}");
    }

    public TargetReport AddTo(TargetReport report) =>
        report with
        {
            Checks = [.. report.Checks, .. Checks()],
            Notes = [.. report.Notes, .. Notes()],
            Warnings = [.. report.Warnings, .. Warnings()],
        };

    /// <summary>A note if the filter may take more than half of the RAM.</summary>
    public IEnumerable<string> Notes()
    {
        if (memory.TotalBytes(channels) <= ramBytes / 2)
        {
            yield break;
        }

        string subject = channels == 1 ? "The state takes" : Invariant($"The states of {channels} channels take");
        string note = Invariant(
            $"{subject} about {channels * memory.StateBytes} bytes, and this core has {ramBytes} of RAM in all."
        );
        yield return memory.TableBytes == 0
            ? note
            : note
                + Invariant($" Where constants are kept in RAM, as on an AVR, the taps take {memory.TableBytes} more.");
    }

    /// <summary>
    /// One state that fills the RAM is only warned of, since the same C serves larger chips of its kind.
    /// </summary>
    public IEnumerable<string> Warnings() =>
        channels == 1 && memory.StateBytes >= ramBytes
            ? [Invariant($"the state alone is larger than this core's {ramBytes} bytes of RAM. {ShorterFilter}")]
            : [];

    /// <summary>A failed check if the states of several channels alone fill the RAM.</summary>
    public IEnumerable<Check> Checks()
    {
        if (channels == 1 || channels * memory.StateBytes < ramBytes)
        {
            yield break;
        }

        long fitting = ((ramBytes / 2) - memory.TableBytes) / memory.StateBytes;
        string remedy =
            fitting < 1
                ? $"Even one takes over half of that. {ShorterFilter}"
                : Invariant($"Set channels = {fitting} to leave room for the samples and the stack, ")
                    + "or give a larger chip's ram_bytes in a target file.";
        yield return Check.That(
            "ram",
            false,
            Invariant($"the states of {channels} channels take at least {channels * memory.StateBytes} bytes, ")
                + Invariant($"and this core has {ramBytes} of RAM. {remedy}")
        );
    }
}
