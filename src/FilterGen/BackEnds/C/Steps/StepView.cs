namespace FilterGen.BackEnds.C.Steps;

/// <summary>What the templates in one folder of c/rates show of a step.</summary>
/// <param name="writer">Has written the step's code.</param>
/// <param name="folder">That of its templates.</param>
internal abstract class StepView(StepWriter writer, string folder)
{
    /// <summary>Its member of NAME_state, such as step2.</summary>
    public string Member => writer.Member;

    /// <summary>The name of its function, with which the names of its types and other functions start.</summary>
    public string Function => writer.Function;

    public string InputType => writer.InputType;

    public string OutputType => writer.OutputType.Name;

    /// <summary>Lines of comment that say what it computes.</summary>
    public required ImmutableArray<string> Comment { get; init; }

    /// <summary>Declares the type of its state.</summary>
    public string StateTemplate => $"c/rates/{folder}/state.sbn";

    /// <summary>Defines its functions.</summary>
    public string FunctionsTemplate => $"c/rates/{folder}/functions.sbn";
}
