namespace FilterGen.Design.Families;

/// <summary>What pairs of transmission zeros are placed for.</summary>
internal enum ZeroRule
{
    /// <summary>Every dip of the loss after a zero just touches the attenuation.</summary>
    Equiripple,

    /// <summary>The integral of |K|^2 is least, from the frequency where the attenuation is first reached.</summary>
    Energy,
}

/// <summary>
/// The finite transmission zeros that a specification asks for: named ones, or a number of pairs to place.
/// </summary>
internal sealed record ZeroRequest(ImmutableArray<double> Hertz, int Pairs = 0, ZeroRule Rule = ZeroRule.Equiripple)
{
    public static ZeroRequest None { get; } = new([]);

    public int Count => Hertz.Length + Pairs;
}
