namespace FilterGen.Design.Requests;

/// <summary>A line of a design's description, such as its passband.</summary>
internal readonly record struct Fact(string Label, string Text)
{
    /// <summary>The fact as a line of fixed-width text. Without a label, it goes on from the fact above.</summary>
    public override string ToString() => $"  {(Label.Length == 0 ? "" : Label + ':'), -19}{Text}";
}
