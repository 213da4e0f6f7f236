using FilterGen.Building;
using FilterGen.Design.Chains;
using FilterGen.Design.Responses;

namespace FilterGen;

/// <summary>
/// One of a specification's filters in series, as it would be alone. An instance is for one thread at a time, together
/// with its <see cref="Filter"/>.
/// </summary>
public sealed class FilterStage
{
    private readonly ChainStage _stage;
    private readonly Designer _designer;

    internal FilterStage(ChainStage stage, Designer designer)
    {
        _stage = stage;
        _designer = designer;
    }

    /// <summary>Its place in the chain, from 1.</summary>
    public int Number => _stage.Number;

    /// <summary>The stage's <c>name</c>; null if it has none.</summary>
    public string? Name => _stage.Name;

    /// <summary>Its <c>family</c>, as the manual spells it.</summary>
    public string Family => _stage.Filter.FamilyKey;

    /// <summary>
    /// Its own digital design, in double precision. It needs a <c>sample_rate</c>, and is refused if it misses its own
    /// mask.
    /// </summary>
    public DigitalCoefficients DesignDigital() =>
        DigitalCoefficients.Of(_designer.Stage(Number, "a digital design").Design.Coefficients, _stage.Rate);

    /// <summary>The response of its own design, whose product with the other stages' is the filter's.</summary>
    public ResponsePoint Response(double frequencyHz)
    {
        IDesign whole = _designer.Primary();
        return Filter.At(whole is IStagedDesign chain ? chain.Stages[Number - 1].Design : whole, null, frequencyHz);
    }
}
