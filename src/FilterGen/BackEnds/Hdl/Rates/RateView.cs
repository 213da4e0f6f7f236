using FilterGen.BackEnds.Hdl.Views;
using FilterGen.Emit;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Rates;

/// <summary>What the templates show of a core with changes of rate, and of its bench.</summary>
internal sealed class RateView(string name, RateCore core, BenchVectors vectors)
{
    private const int BitsInAByte = 8;
    private const int JunkBits = 8;

    // A row of a Verilog bench is a call with so many arguments.
    private const int RowLength = 8;

    public string Name => name;

    public string Entity => HdlNames.Entity(name);

    public string Module => HdlNames.Module(name);

    /// <summary>Lines on the filter, as it was asked for and as it is built.</summary>
    public required ImmutableArray<string> Banner { get; init; }

    public required ImmutableArray<string> Guarantees { get; init; }

    public required ImmutableArray<SubmoduleView> Submodules { get; init; }

    /// <summary>Lines on the ports.</summary>
    public ImmutableArray<string> Use => [.. SentencesOnUse().SelectMany(Commentary.Wrapped)];

    /// <summary>Lines on the submodules.</summary>
    public ImmutableArray<string> Structure =>
        [
            $"The core, {name}, is at the end of this file. It joins these in series:",
            .. core.Submodules.Select(each => $"  - {name}_{each.Suffix}: {each.Method}."),
        ];

    public int InputBits => core.Chain.InputBits;

    public int InputTop => InputBits - 1;

    public int OutputBits => core.Chain.OutputBits;

    public int OutputTop => OutputBits - 1;

    /// <summary>Whether the input is PDM. A bench then lists its bits in bytes, the top bit first.</summary>
    public bool IsPdm => core.Chain.IsPdm;

    public int Interval => core.Interval;

    /// <summary>After the last output, a bench waits so long to see that no other comes.</summary>
    public int QuietClocks => 2 * core.Latency;

    /// <summary>
    /// The clock from which the output stalls before the reset in mid-stream, so that the core fills.
    /// </summary>
    public int JunkUntilStall => (vectors.JunkSamples * Interval) + core.Latency;

    public int JunkClocks => JunkUntilStall + core.SlowInterval + (core.SlowInterval / 2) + 2;

    /// <summary>How many values the junk takes, either side of zero together.</summary>
    public int JunkLevels => 1 << Math.Min(InputBits, JunkBits);

    /// <summary>The factor that takes the junk to full scale.</summary>
    public int JunkScale => 1 << Math.Max(InputBits - JunkBits, 0);

    public Traffic Traffic => RateBench.TrafficFor(core, InputCount);

    public int InputCount => vectors.Inputs.Length;

    public int OutputCount => vectors.Outputs.Length;

    public int Clocks => vectors.Clocks;

    /// <summary>The inputs in rows of eight, of which the last is filled with zeros.</summary>
    public ImmutableArray<string> InputRows =>
        Rows(IsPdm ? vectors.Inputs.Chunk(BitsInAByte).Select(Pack) : vectors.Inputs);

    /// <summary>The outputs in the same form.</summary>
    public ImmutableArray<string> OutputRows => Rows(vectors.Outputs);

    private static int Pack(int[] bits) => bits.Select((bit, k) => bit << (BitsInAByte - 1 - k)).Sum();

    private static ImmutableArray<string> Rows(IEnumerable<int> values) =>
        [
            .. values
                .Chunk(RowLength)
                .Select(row => Enumerable.Range(0, RowLength).Select(k => Invariant($"{row.ElementAtOrDefault(k)}")))
                .Select(row => string.Join(", ", row)),
        ];

    private IEnumerable<string> SentencesOnUse()
    {
        (int up, int down) = core.Chain.Rate;
        yield return $"AXI4-Stream, two's complement, {core.Key}: an input every {Quantity.Count(Interval, "clock")}, "
            + $"so the clock must be {Quantity.Hertz(core.MinClockHz)} or more. "
            + "At that pace it takes each input before the next is due, unless the output stalls.";
        if (IsPdm)
        {
            yield return "An input beat is one bit of PDM: 1 is plus full scale, and 0 is minus full scale.";
        }

        yield return $"It gives {Quantity.Count(up, "output beat")} for every {Quantity.Count(down, "input beat")}. "
            + $"The first answers the first input, about {Quantity.Count(core.Latency, "clock")} later.";
    }
}
