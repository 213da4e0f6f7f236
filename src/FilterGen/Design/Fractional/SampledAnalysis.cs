namespace FilterGen.Design.Fractional;

/// <summary>What is known of the digital model of an <see cref="IrrationalFilter"/>.</summary>
/// <param name="Exact">The model's response.</param>
/// <param name="Stability">Whether its weights die away.</param>
/// <param name="ModelError">Null unless there is an analog response to compare it with.</param>
internal sealed record SampledAnalysis(SampledResponse Exact, Stability Stability, ModelError? ModelError);
