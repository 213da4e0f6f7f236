namespace FilterGen.Export;

/// <summary>What an export format does with a change of rate.</summary>
internal enum RateHandling
{
    /// <summary>It holds the equivalent filter, and a comment gives the factors.</summary>
    InComment,

    /// <summary>It holds the steps and their factors.</summary>
    Held,

    /// <summary>It holds code, which would run at one rate.</summary>
    Refused,
}
