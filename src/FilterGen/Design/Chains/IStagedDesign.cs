namespace FilterGen.Design.Chains;

/// <summary>The design of a whole chain, which keeps those of its stages.</summary>
internal interface IStagedDesign
{
    /// <summary>In the order of the specification.</summary>
    ImmutableArray<StageDesign> Stages { get; }
}
