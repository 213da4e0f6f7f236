using System.Globalization;
using System.Text;
using FilterGen.IO.ToolOutput;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C.Checks;

/// <summary>What compiled C was measured to take on a processor.</summary>
/// <param name="FlashBytes">
/// The functions, their constants, and what they need of the compiler's library; null if not measured.
/// </param>
/// <param name="StateBytes">The state of one channel.</param>
/// <param name="StackBytes">
/// The frames of all its own functions together, which is no less than the deepest call takes.
/// </param>
/// <param name="DataBytes">The constants that the processor keeps in RAM.</param>
internal sealed record Footprint(long? FlashBytes, long StateBytes, long StackBytes, long DataBytes) : Measurement
{
    /// <summary>The instructions or cycles that a sample takes; null if not counted.</summary>
    public double? PerSample { get; init; }

    /// <summary>Whether <see cref="PerSample"/> counts cycles, not instructions.</summary>
    public bool IsCycles { get; init; }

    public static string Noun(bool isCycles) => isCycles ? "cycles" : "instructions";

    public static Footprint Of(CRun run, ToolResult result, long stateBytes)
    {
        (long Stored, long Copied)? sizes = ElfFile.Sizes(result.Contents(run.Object));
        long stackBytes = result
            .Files.Where(file => Path.GetExtension(file.Key) == CRun.StackUsageExtension)
            .SelectMany(file => Encoding.UTF8.GetString(file.Value).Split('\n'))
            .Sum(FrameBytes);
        return new(sizes?.Stored, stateBytes, stackBytes, sizes?.Copied ?? 0);
    }

    public long RamBytes(int channels) => (channels * StateBytes) + StackBytes + DataBytes;

    /// <summary>Reads a line of stack usage: a function, its bytes and a qualifier, between tabs.</summary>
    private static long FrameBytes(string line) =>
        line.Split('\t') is [_, var size, ..] && long.TryParse(size, CultureInfo.InvariantCulture, out long bytes)
            ? bytes
            : 0;
}
