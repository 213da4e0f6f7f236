using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Design.Requests;
using FilterGen.Emit;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>The samples that a bench sends and expects, and the clocks that it should take.</summary>
internal sealed record BenchVectors(ImmutableArray<int> Inputs, ImmutableArray<int> Outputs, int Clocks);

/// <summary>A bench's traffic has four phases in turn: full rate, gaps, stalls, and both.</summary>
/// <param name="PhaseClocks">The length of each.</param>
/// <param name="GapOdds">
/// In a gap, a sample is offered on one clock in so many. A slow core must be left idle sometimes, too.
/// </param>
internal sealed record Traffic(int PhaseClocks, int GapOdds)
{
    public static Traffic For(Core core) => core.Interval == 1 ? new(64, 2) : new(3 * core.Interval, core.Interval);
}

/// <summary>What the VHDL and Verilog templates show.</summary>
internal sealed class HdlView(
    string name,
    FilterRequest design,
    FixedPointFilter filter,
    Core core,
    BenchVectors vectors
)
{
    public string Name => name;

    public string Entity => HdlNames.Entity(name);

    public string Module => HdlNames.Module(name);

    public ImmutableArray<string> Banner =>
        field.IsDefault ? field = Commentary.AsBuilt(name, design, filter.Design, filter.Quantised) : field;

    public ImmutableArray<string> Guarantees => Commentary.Guarantees(filter);

    public ImmutableArray<string> Structure => filter.Structure.Description;

    /// <summary>Lines on the ports, and on how to read the arithmetic.</summary>
    public ImmutableArray<string> Use => [.. Sentences().OfType<string>().SelectMany(Commentary.Wrapped)];

    public int SampleBits => filter.Datapath.SampleBits;

    public int SampleTop => SampleBits - 1;

    public string SampleRange => Invariant($"({SampleTop} downto 0)");

    public int Latency => core.Latency;

    public int Interval => core.Interval;

    public int StepCount => core.Logic.Steps.Length;

    /// <summary>Whether some state is not all zeros at rest, and so needs a clear after power-up.</summary>
    public bool Wakes => core.Logic.Nets.Any(net => net is { IsState: true, IsInverted: true });

    public string Result => core.Logic.Result.Name;

    /// <inheritdoc cref="Kernel.Delay"/>
    public int Lag => filter.Chain.Delay;

    public int LastPlace => Lag - 1;

    public int PlaceTop => Core.BitsFor(Lag) - 1;

    public VhdlSyntax Vhdl { get; } = new(core.Logic);

    public VerilogSyntax Verilog { get; } = new(core.Logic);

    /// <summary>Null for a core that takes a sample a clock.</summary>
    public SerialView? Serial { get; } = core is SerialCore serial ? new(serial) : null;

    /// <summary>What the first block starts with; null for none.</summary>
    public HdlConvolution? Convolution { get; } =
        core.Logic.Nets.FirstOrDefault(net => net.Convolution is not null) is { } net
            ? new(net.Convolution!, net.Name, net.Bits)
            : null;

    /// <summary>For a serial core: the sections that its program computes.</summary>
    public ImmutableArray<string> Stages =>
        [
            .. filter.Chain.Front.OfType<ConvolutionKernel>().Select(kernel => kernel.Caption),
            .. filter.Datapath.Stages.SelectMany(stage => stage.Comment),
        ];

    /// <summary>
    /// The clock at which a bench resets the core in mid-stream: after its memory has filled with junk, and with a
    /// sample under way.
    /// </summary>
    public int JunkClocks => (Lag * Interval) + (Serial is null ? 4 * Latency : (3 * Interval) + (Interval / 2));

    /// <summary>
    /// The clock from which the output stalls before that. A serial core is left running, since a stalled one is idle.
    /// </summary>
    public int JunkUntilStall => JunkClocks - (Serial is null ? 2 * Latency : 0);

    public ImmutableArray<string> InputRows => Literals.Rows(vectors.Inputs.Select(sample => (long)sample));

    public ImmutableArray<string> OutputRows => Literals.Rows(vectors.Outputs.Select(sample => (long)sample));

    /// <summary>For Verilog, which has no lists: a call for each input and its output.</summary>
    public ImmutableArray<string> PairRows =>
        [
            .. vectors
                .Inputs.Zip(vectors.Outputs, (input, output) => Invariant($"pair({input}, {output});"))
                .Chunk(5)
                .Select(row => string.Join(' ', row)),
        ];

    public Traffic Traffic => Traffic.For(core);

    public int LastSample => vectors.Inputs.Length - 1;

    public int Clocks => vectors.Clocks;

    private IEnumerable<string?> Sentences() =>
        [
            $"AXI4-Stream, two's complement, {core.Key}: {Pace}.",
            Invariant(
                $"The n-th output beat answers the n-th input beat, {Latency} clocks later unless the output stalls."
            ),
            core.Logic.Nets.Any(net => net.IsInverted || net.IsFlipped)
                ? "A name that ends in _n holds the ones' complement of its value, "
                    + "and not (not a + b) is a - b. These inversions cost nothing, "
                    + "and let each adder be one carry chain with a LUT for each bit."
                : null,
            core.Logic.Nets.Any(net => net.BitsBelowSign is not null)
                ? "Where two terms have the same sign bit, only the bits below it are added."
                : null,
        ];

    private string Pace =>
        Interval == 1
            ? "a sample a clock"
            : $"a sample every {Quantity.Count(Interval, "clock")}, "
                + $"so the clock must be {Quantity.Hertz(Interval * filter.Design.SampleRate)} or more";
}
