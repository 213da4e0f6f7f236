namespace FilterGen.FixedPoint.Graph;

/// <summary>The bits of a filter's input and of its output. Full scale in one is full scale in the other.</summary>
internal readonly record struct SampleWidths(int Input, int Output)
{
    public bool AreEqual => Input == Output;

    /// <summary>One LSB of the input, in LSB of the output.</summary>
    public double InputLsb => Math.ScaleB(1, Output - Input);

    /// <summary>The key of a target's table that sets the input's width.</summary>
    public string InputKey => AreEqual ? "sample_bits" : "input_bits";

    /// <summary>The same for the output.</summary>
    public string OutputKey => AreEqual ? "sample_bits" : "output_bits";

    public override string ToString() =>
        AreEqual ? Invariant($"{Output}-bit samples") : Invariant($"{Input}-bit inputs and {Output}-bit outputs");
}
