using FilterGen.BackEnds.C.Expressions;

namespace FilterGen.BackEnds.C.Views;

/// <summary>A stage as a function of its own.</summary>
/// <param name="Stage">Its body.</param>
/// <param name="Input">The name of the value that it takes.</param>
/// <param name="Output">The name of the value that it gives.</param>
/// <param name="Call">Its call for the sample j of a block.</param>
internal sealed record SectionView(StageView Stage, string Input, string Output, string Call);
