using FilterGen.BackEnds.C.Costs;
using FilterGen.Emit;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Views;

/// <summary>
/// What the templates of a convolution show. For one output at a time, a few products get a line each, with their taps
/// as constants, and many a loop over a table. For several outputs there is always a loop, which the compiler unrolls.
/// </summary>
internal sealed class CConvolution
{
    private const int MaxLines = 32;
    private const int MaxCompactLines = 4;

    // A loop of more turns than this is unrolled in runs of about half as many.
    private const int MaxUnrolled = 64;

    // Looking each delay up costs more than multiplying by a zero now and then.
    private const double MaxIdleShare = 0.2;

    private readonly Convolution _sum;
    private readonly int _sampleBits;

    public CConvolution(ConvolutionKernel source, ConvolutionLoop kernel, CExpressions expressions, CodeStyle style)
    {
        _sum = source.Sum;
        _sampleBits = source.Input.Range.Bits;
        Name = source.Output.Name;
        Type = expressions.TypeOf(0);
        (Outputs, Step, Comment) = (kernel.Outputs, kernel.IsPaired ? 2 : 1, source.Caption);
        HistoryBits = _sampleBits > 16 || (Outputs > 1 && !kernel.IsPaired && style.WidensHistory) ? 32 : 16;
        TapTerm[] all = kernel.IsPaired
            ? [.. _sum.Taps.Select((tap, delay) => new TapTerm(tap, delay, null))]
            : [.. _sum.Terms];
        bool isFolded = _sum.Symmetry != 0 && !kernel.IsPaired;
        TapTerm[] looped =
            Outputs > 1 || all.Length > (style.IsCompact ? MaxCompactLines : MaxLines)
                ? [.. all.Where(term => term.Mirror is not null || !isFolded)]
                : [];
        string total = Outputs > 1 ? "sums[j]" : Name;
        string? Size(long tap) => Math.Abs(tap) == 1 ? null : expressions.Constant(Math.Abs(tap));
        Lines =
        [
            .. all.Except(looped)
                .Select(term =>
                    Invariant($"{total} {(term.Tap < 0 ? '-' : '+')}= ")
                    + Invariant(
                        $"{Product(Size(term.Tap), $"{term.Delay}", term.Mirror is { } mirror ? $"{mirror}" : null)};"
                    )
                ),
        ];
        Length = _sum.Taps.Length;
        if (looped.Length == 0)
        {
            return;
        }

        // A half-band filter has a tap at every second delay.
        int first = looped[0].Delay,
            stride = looped.Aggregate(0, (common, term) =>
                (int)MathNet.Numerics.Euclid.GreatestCommonDivisor(common, term.Delay - first)
            );
        int steps = ((looped[^1].Delay - first) / stride) + 1;
        bool isSparse = looped.Length < (1 - MaxIdleShare) * steps;
        long[] taps = isSparse
            ? [.. looped.Select(term => term.Tap)]
            : [.. Enumerable.Range(0, steps).Select(step => _sum.Taps[first + (step * stride)])];

        int turns = Divided(taps.Length, Step),
            runs = Outputs > 1 && turns > MaxUnrolled ? Divided(turns, MaxUnrolled / 2) : 1;
        Run = Step * Divided(turns, runs);
        long[] padding = new long[(runs * Run) - taps.Length];
        (Count, TapRows, DelayRows) = (
            runs * Run,
            Literals.Rows([.. taps, .. padding]),
            isSparse ? Literals.Rows([.. looped.Select(term => (long)term.Delay), .. padding]) : []
        );
        Length =
            Outputs
            * Divided(Math.Max(Length, isSparse ? 0 : first + (stride * (Count - 1)) + 1) + Outputs - 1, Outputs);

        string step = isSparse ? "delays[k]"
            : stride == 1 ? "k"
            : Invariant($"{stride} * k"),
            start = isSparse || first == 0 ? "" : Invariant($"{first} + ");
        Tap = Outputs > 1 && !kernel.IsPaired ? expressions.Hidden("taps[k]") : null;
        LoopLine = kernel.IsPaired
            ? $"{total} = {expressions.Call("dual_mac", $"{total}, &x[j + k], &taps[k]").Text};"
            : $"{total} += "
                + $"{Product(Tap is null ? "taps[k]" : "tap", start + step, isFolded ? Invariant($"{_sum.Taps.Length - 1 - (isSparse ? 0 : first)} - {step}") : null)};";
    }

    public string Name { get; }

    public string Type { get; }

    public string Comment { get; }

    /// <inheritdoc cref="ConvolutionLoop.Outputs"/>
    public int Outputs { get; }

    /// <summary>Of the ring of inputs: all that a block reads, and a whole number of blocks.</summary>
    public int Length { get; }

    public int TwiceLength => 2 * Length;

    /// <summary>Of each place in the ring.</summary>
    public int HistoryBits { get; }

    public string HistoryType => Invariant($"int{HistoryBits}_t");

    public string TapType => _sum.TapBits > 16 ? "int32_t" : "int16_t";

    /// <summary>The products outside the loop.</summary>
    public ImmutableArray<string> Lines { get; }

    /// <summary>Null where there is no loop.</summary>
    public string? LoopLine { get; }

    /// <summary>The tap that the outputs of a block share; null where they share none.</summary>
    public string? Tap { get; }

    /// <summary>The length of the table, with any zeros that fill its last run.</summary>
    public int Count { get; }

    /// <summary>Taps in a turn of the loop.</summary>
    public int Step { get; }

    /// <summary>Taps in an unrolled run.</summary>
    public int Run { get; }

    public int TableBytes => Count * (_sum.TapBits > 16 ? 4 : 2);

    public int LongestRun => Math.Max(Run / Step, Outputs);

    public ImmutableArray<string> TapRows { get; } = [];

    /// <summary>Empty where the loop steps evenly.</summary>
    public ImmutableArray<string> DelayRows { get; } = [];

    private static int Divided(int count, int size) => (count + size - 1) / size;

    /// <summary>
    /// Every operand is widened first: a pair of 32-bit samples needs 64 bits, and an int may have only 16.
    /// </summary>
    private string Product(string? tap, string delay, string? mirror)
    {
        string pairType = _sampleBits == 32 ? "int64_t" : "int32_t",
            output = Outputs > 1 ? "j + " : "";
        string samples = mirror is null
            ? $"({Type})x[{output}{delay}]"
            : $"{(pairType == Type ? "" : $"({Type})")}(({pairType})x[{output}{delay}] "
                + $"{(_sum.Symmetry > 0 ? '+' : '-')} x[{output}{mirror}])";
        return tap is null ? samples : $"{tap} * {samples}";
    }
}
