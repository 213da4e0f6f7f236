namespace FilterGen.Emit;

/// <summary>
/// A view with released properties that have no right value for some filters. A user's template that reads one of those
/// is refused at that line, where it would otherwise write wrong code.
/// </summary>
internal interface IWithholdingView
{
    /// <summary>Those properties, by their names in templates, each with the reason and what to read instead.</summary>
    ImmutableDictionary<string, string> Withheld { get; }
}
