namespace FilterGen.BackEnds.C.Steps;

/// <summary>What the templates in c/rates/cic show.</summary>
internal sealed class CicView(StepWriter writer) : StepView(writer, "cic")
{
    public required int Up { get; init; }

    public required int Down { get; init; }

    /// <summary>The number of integrators, and of combs.</summary>
    public required int Count { get; init; }

    /// <summary>The width of each.</summary>
    public required int Bits { get; init; }

    /// <summary>Whether a call works on a local copy of the integrators.</summary>
    public required bool CopiesIntegrators { get; init; }

    /// <summary>The input i.</summary>
    public required string Input { get; init; }

    /// <summary>Makes an output of the signed value total.</summary>
    public required string Output { get; init; }
}
