using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.Design.Requests;
using FilterGen.Emit;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>What the VHDL and Verilog templates show. Each name that ends in Top is a word's highest bit.</summary>
internal sealed partial class HdlView(string name, FixedPointFilter filter, Core core, BenchVectors vectors)
{
    private const int PairsOnALine = 5;
    private const int JunkBits = 8;

    public string Name => name;

    public string Entity => HdlNames.Entity(name);

    public string Module => HdlNames.Module(name);

    /// <summary>Lines on the filter, as it was asked for and as it is built.</summary>
    public required ImmutableArray<string> Banner { get; init; }

    public ImmutableArray<string> Guarantees => Commentary.Guarantees(filter);

    public ImmutableArray<string> Structure => filter.Structure.Description;

    /// <summary>Lines on the ports, and on how to read the arithmetic.</summary>
    public ImmutableArray<string> Use => [.. SentencesOnUse().SelectMany(Commentary.Wrapped)];

    public int InputBits => core.Chain.Widths.Input;

    public int InputTop => InputBits - 1;

    public string InputRange => Invariant($"({InputTop} downto 0)");

    public int OutputBits => core.Chain.Widths.Output;

    public int OutputTop => OutputBits - 1;

    public string OutputRange => Invariant($"({OutputTop} downto 0)");

    public int Latency => core.Latency;

    public int Interval => core.Interval;

    public int StepCount => core.Logic.Steps.Length;

    /// <summary>Whether some state is not all zeros at rest, and so needs a clear after power-up.</summary>
    public bool NeedsResetAtPowerUp => core.Logic.Nets.Any(net => net is { IsState: true, IsInverted: true });

    /// <summary>The identifier of the logic's last register.</summary>
    public string Result => core.Logic.Result.Name;

    /// <inheritdoc cref="HdlChain.InputStage"/>
    public InputStageView? InputStage => core.Chain.InputStage;

    public required LogicView Vhdl { get; init; }

    public required LogicView Verilog { get; init; }

    /// <summary>Null for a core that takes a sample a clock.</summary>
    public SerialView? Serial { get; } = core is SerialCore serial ? new(serial) : null;

    /// <summary>Lines on the stages that a serial core's program computes.</summary>
    public ImmutableArray<string> Stages => [.. core.Chain.Comment];

    /// <summary>
    /// The clock at which a bench resets the core in mid-stream: after its memory has filled with junk, and with a
    /// sample under way.
    /// </summary>
    public int JunkClocks
    {
        get
        {
            int toFillDelays = (core.Chain.HeldSamples + vectors.JunkSamples) * Interval;
            int toStirArithmetic = Serial is null ? 4 * Latency : (3 * Interval) + (Interval / 2);
            return toFillDelays + toStirArithmetic;
        }
    }

    /// <summary>
    /// Whether the junk is loud noise. A quiet constant could leave nothing in a delay behind another filter, or be
    /// lost in the rounding to a narrower output.
    /// </summary>
    public bool HasLoudJunk => vectors.JunkSamples > 0 || InputBits > OutputBits;

    /// <summary>The greatest junk, which has 8 bits unless the input has fewer.</summary>
    public int JunkPeak => (1 << (Math.Min(InputBits, JunkBits) - 1)) - 1;

    /// <summary>The factor that takes the junk to full scale.</summary>
    public int JunkScale => 1 << Math.Max(InputBits - JunkBits, 0);

    /// <summary>
    /// The clock from which the output stalls before that reset. A serial core is left running, since a stalled one is
    /// idle.
    /// </summary>
    public int JunkUntilStall => Serial is null ? JunkClocks - (2 * Latency) : JunkClocks;

    public ImmutableArray<string> InputRows => Literals.Rows(vectors.Inputs.Select(sample => (long)sample));

    public ImmutableArray<string> OutputRows => Literals.Rows(vectors.Outputs.Select(sample => (long)sample));

    /// <summary>The vectors for Verilog, which has no lists: a call for each input and its output.</summary>
    public ImmutableArray<string> PairRows =>
        [
            .. vectors
                .Inputs.Zip(vectors.Outputs, (input, output) => Invariant($"pair({input}, {output});"))
                .Chunk(PairsOnALine)
                .Select(row => string.Join(' ', row)),
        ];

    public Traffic Traffic => Traffic.For(core);

    public int LastSample => vectors.Inputs.Length - 1;

    public int Clocks => vectors.Clocks;

    private string Pace =>
        Interval == 1
            ? "a sample a clock"
            : $"a sample every {Quantity.Count(Interval, "clock")}, "
                + $"so the clock must be {Quantity.Hertz(Interval * filter.Design.SampleRate)} or more";

    /// <summary>Writes a core's logic in both languages.</summary>
    public static HdlView Write(
        string name,
        FilterRequest request,
        FixedPointFilter filter,
        Core core,
        BenchVectors vectors
    ) =>
        new(name, filter, core, vectors)
        {
            Banner = Commentary.AsBuilt(name, request, filter.Design, filter.Quantised),
            Vhdl = VhdlSyntax.Write(core.Logic),
            Verilog = VerilogSyntax.Write(core.Logic),
        };

    private IEnumerable<string> SentencesOnUse()
    {
        yield return $"AXI4-Stream, two's complement, {core.Key}: {Pace}.";
        yield return Invariant(
            $"The n-th output beat answers the n-th input beat, {Latency} clocks later unless the output stalls."
        );
        if (core.Logic.Nets.Any(net => net.IsInverted || net.IsFlipped))
        {
            yield return "A name that ends in _n holds the ones' complement of its value, "
                + "and not (not a + b) is a - b. These inversions cost nothing, "
                + "and let each adder be one carry chain with a LUT for each bit.";
        }

        if (core.Logic.Nets.Any(net => net.BitsBelowSign is not null))
        {
            yield return "Where two terms have the same sign bit, only the bits below it are added.";
        }
    }
}
