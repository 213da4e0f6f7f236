using FilterGen.BackEnds.C.Expressions;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Sums;

/// <summary>What one multiply takes.</summary>
internal enum Operand
{
    Sample,

    /// <summary>A sample plus its mirror image.</summary>
    Sum,

    /// <summary>A sample less its mirror image.</summary>
    Difference,

    /// <summary>Two neighbouring samples of 16 bits, each with a tap of its own.</summary>
    Neighbours,
}

/// <summary>Where a sample stands in a history. Offsets count from the oldest sample that an output can need.</summary>
internal readonly record struct Place(int Lane, int Offset)
{
    public Place Moved(int places) => this with { Offset = Offset + places };
}

/// <summary>Products that one loop computes. From each to the next, the sample moves on by Step places.</summary>
/// <param name="Operand">What each multiplies.</param>
/// <param name="Taps">In the order of the samples.</param>
/// <param name="First">The first product's sample.</param>
/// <param name="Step">At least 1.</param>
internal sealed record Run(Operand Operand, ImmutableArray<long> Taps, Place First, int Step)
{
    /// <summary>The mirror image of the first sample, which moves the other way.</summary>
    public Place Mirror { get; init; }

    /// <summary>Whether it adds to the second sum of a pair of phases.</summary>
    public bool IsSecond { get; init; }

    public bool IsFolded => Operand is Operand.Sum or Operand.Difference;

    /// <summary>The turns of its loop.</summary>
    public int Count => Operand == Operand.Neighbours ? Taps.Length / 2 : Taps.Length;

    /// <summary>The oldest sample that it reads, and that of the mirror images if it has them.</summary>
    public IEnumerable<Place> Oldest => IsFolded ? [First, Mirror.Moved(-Step * (Count - 1))] : [First];

    public CType TapType => CType.ForStorage(new ValueRange(Taps.Min(), Taps.Max()).Bits);

    /// <summary>A lone tap is a constant in the code.</summary>
    public long TableBytes => Taps.Length > 1 ? Taps.Length * TapType.Bytes : 0;

    /// <summary>Some of its turns. It must not be of <see cref="Operand.Neighbours"/>.</summary>
    public Run Part(int start, int count) =>
        this with
        {
            Taps = Taps.Slice(start, count),
            First = First.Moved(start * Step),
            Mirror = Mirror.Moved(-start * Step),
        };
}
