namespace FilterGen.BackEnds.C.Sums;

/// <summary>How taps share multiplies.</summary>
internal enum Sharing
{
    None,

    /// <summary>A dual multiply takes two neighbouring taps.</summary>
    Neighbours,

    /// <summary>Mirrored taps of one phase share a multiply.</summary>
    Folded,

    /// <summary>As <see cref="Folded"/>, and so do two phases that are each other's mirror image.</summary>
    Mirrored,
}

/// <summary>One way to compute an FIR filter's sums. All give the same bits.</summary>
/// <param name="Sharing">How the taps share multiplies.</param>
/// <param name="IsLong">
/// Whether a sum too wide for a word takes 64 bits, and is not split into <see cref="Limbs"/>.
/// </param>
internal readonly record struct SumForm(Sharing Sharing, bool IsLong)
{
    /// <summary>The width that a tap must fit.</summary>
    public int TapBits => Sharing == Sharing.Neighbours ? 16 : 32;

    /// <summary>The forms that suit samples of a width, simplest first.</summary>
    public static IEnumerable<SumForm> For(int sampleBits, bool hasDualMultiply) =>
        from sharing in Enum.GetValues<Sharing>()
        where
            sharing switch
            {
                Sharing.None => true,
                Sharing.Neighbours => hasDualMultiply && sampleBits <= 16,
                _ => sampleBits < 32,
            }
        from isLong in (bool[])[false, true]
        select new SumForm(sharing, isLong);
}
