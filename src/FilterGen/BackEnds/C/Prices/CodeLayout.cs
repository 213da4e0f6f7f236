namespace FilterGen.BackEnds.C.Prices;

/// <summary>How the C for a processor is laid out. No layout changes a result.</summary>
internal sealed record CodeLayout
{
    /// <summary>The most samples in a turn of a recursive filter's loop.</summary>
    public int MaxUnroll { get; init; } = 1;

    /// <summary>
    /// Whether the unrolled samples fit the registers, so that a long cascade can take them a section at a time.
    /// </summary>
    public bool MayGoBySection { get; init; }

    /// <summary>The most outputs that an FIR filter computes together, sharing its loads.</summary>
    public int MaxFirOutputs { get; init; } = 1;

    /// <summary>Whether an FIR filter keeps its inputs as words, which load faster than 16 bits.</summary>
    public bool WidensHistory { get; init; }

    /// <summary>Whether to keep the compiler from turning a multiply into shifts and adds.</summary>
    public bool HidesConstants { get; init; }

    /// <summary>How many samples beyond a pointer a store reaches by a constant; null for any number.</summary>
    public int? Reach { get; init; }

    /// <summary>Whether to spend time to save flash.</summary>
    public bool IsCompact { get; init; }

    /// <summary>The layout of the smallest code, which takes one sample at a time.</summary>
    public CodeLayout ToCompact() =>
        new()
        {
            HidesConstants = HidesConstants,
            Reach = Reach,
            IsCompact = true,
        };
}
