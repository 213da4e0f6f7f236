namespace FilterGen.BackEnds.C.Kernels;

/// <summary>What the templates of a convolution show. Users' templates read these names, so they must stay.</summary>
internal sealed record ConvolutionView() : KernelView("c/kernels/convolution")
{
    public override bool IsDefinedAfterGraph => IsWholeFilter || Outputs > 1;

    public override bool IsKnownToReleasedTemplates => IsWholeFilter;

    public override string? BlockLoop => Outputs > 1 ? "c/blocks.sbn" : null;

    public override string OutputMeaning => "a sum of products";

    /// <summary>Whether nothing but the rounding of its sum is left to do.</summary>
    public required bool IsWholeFilter { get; init; }

    /// <summary>Follows the names of its function and its fields.</summary>
    public required string Suffix { get; init; }

    /// <summary>The identifier of the sum.</summary>
    public required string Name { get; init; }

    /// <summary>The type of the sum.</summary>
    public required string Type { get; init; }

    public required string Comment { get; init; }

    /// <inheritdoc cref="ConvolutionLoop.Outputs"/>
    public required int Outputs { get; init; }

    /// <inheritdoc cref="CConvolution.RingLength"/>
    public required int Length { get; init; }

    public int TwiceLength => 2 * Length;

    /// <summary>The width of each place in the ring.</summary>
    public required int HistoryBits { get; init; }

    public required string HistoryType { get; init; }

    /// <summary>The cast that makes a place's value of a word which is known to fit.</summary>
    public required string ToHistory { get; init; }

    public required string TapType { get; init; }

    /// <summary>The statements for the products outside the loop.</summary>
    public required ImmutableArray<string> Lines { get; init; }

    /// <summary>The statement in the loop; null where there is no loop.</summary>
    public required string? LoopLine { get; init; }

    /// <summary>The tap that the outputs of a block share; null where they share none.</summary>
    public required string? Tap { get; init; }

    /// <summary>The length of the table, with any zeros that fill its last run.</summary>
    public required int Count { get; init; }

    /// <summary>The taps in a turn of the loop.</summary>
    public required int Step { get; init; }

    /// <summary>The taps in an unrolled run.</summary>
    public required int Run { get; init; }

    /// <summary>The turns of the longest loop that the compiler must unroll.</summary>
    public int LongestRun => Math.Max(Run / Step, Outputs);

    public required int TableBytes { get; init; }

    /// <summary>The lines of the table of taps.</summary>
    public required ImmutableArray<string> TapRows { get; init; }

    /// <summary>The lines of the table of delays; empty where the loop steps evenly.</summary>
    public required ImmutableArray<string> DelayRows { get; init; }
}
