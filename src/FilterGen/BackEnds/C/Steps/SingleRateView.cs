namespace FilterGen.BackEnds.C.Steps;

/// <summary>What the templates in c/rates/single-rate show.</summary>
internal sealed class SingleRateView(StepWriter writer) : StepView(writer, "single-rate")
{
    public required int Up { get; init; }

    public required int Down { get; init; }

    /// <summary>The C that declares the ordinary filter's state.</summary>
    public required string FilterState { get; init; }

    /// <summary>The C that defines its functions.</summary>
    public required string FilterFunctions { get; init; }

    /// <summary>The input i.</summary>
    public required string Input { get; init; }

    /// <summary>Makes an output of the word result.</summary>
    public required string Output { get; init; }
}
