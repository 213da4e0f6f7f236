namespace FilterGen.BackEnds.C.Views;

/// <summary>The two templates of a helper function.</summary>
/// <param name="Own">The path of the processor's own.</param>
/// <param name="Portable">The path of its twin in portable C, which gives the same bits.</param>
internal sealed record HelperTemplates(string Own, string Portable);
