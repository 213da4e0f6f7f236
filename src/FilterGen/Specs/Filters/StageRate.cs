using FilterGen.Design.Digital;

namespace FilterGen.Specs.Filters;

/// <summary>Where a stage stands among the changes of rate of its chain.</summary>
/// <param name="Before">The products of the factors of the stages before it.</param>
/// <param name="Own">Its own factors.</param>
internal readonly record struct StageRate(RateChange Before, RateChange Own)
{
    public static StageRate None => new(RateChange.None, RateChange.None);

    /// <summary>Whether its filter runs at the rate that sample_rate gives.</summary>
    public bool IsAtInputRate => Before.Up * Own.Up == Before.Down;

    /// <summary>The rate at which its filter runs, for a chain whose input has a given rate.</summary>
    public double FilterRate(double inputRate) => inputRate * (Before.Up * Own.Up) / Before.Down;
}
