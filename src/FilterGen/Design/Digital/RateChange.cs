namespace FilterGen.Design.Digital;

/// <summary>
/// What a stage does to the sample rate: it puts Up - 1 zeros after each input, filters, and keeps every Down-th
/// sample, starting with the first. So output m is sample m Down of the filter.
/// </summary>
internal readonly record struct RateChange(int Up, int Down)
{
    /// <summary>The limit on a stage's factors, and on the products of those of a chain.</summary>
    public const int MaxFactor = 1 << 14;

    public static RateChange None => new(1, 1);

    public bool Changes => this != None;

    /// <summary>The factor that Up and Down share.</summary>
    public int CommonFactor => (int)MathNet.Numerics.Euclid.GreatestCommonDivisor(Up, Down);

    /// <summary>The same ratio in lowest terms.</summary>
    public RateChange Reduced => new(Up / CommonFactor, Down / CommonFactor);

    /// <summary>The change that undoes this one.</summary>
    public RateChange Inverse => new(Down, Up);

    /// <summary>The products of the factors of stages in series, not reduced.</summary>
    public static RateChange Product(IEnumerable<RateChange> stages) =>
        stages.Aggregate(None, (all, stage) => new(all.Up * stage.Up, all.Down * stage.Down));

    /// <summary>The outputs that so many inputs give from rest. No block of that length ever gives more.</summary>
    public long CountOutputs(long inputs) => ((inputs * Up) + Down - 1) / Down;

    /// <summary>A phrase, such as "down by 3".</summary>
    public override string ToString() =>
        (Up, Down) switch
        {
            (1, 1) => "at one rate",
            (1, _) => Invariant($"down by {Down}"),
            (_, 1) => Invariant($"up by {Up}"),
            _ => Invariant($"up by {Up} and down by {Down}"),
        };
}
